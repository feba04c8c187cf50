//! The stages of blame, in order: gather, trace, experiment, verify.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::case::{Case, Cases, Fate, Symptom};
use super::experiment::{Effect, Experimenter};
use super::fresh::Fresh;
use super::gather::{Gatherer, side};
use super::lab::{Asker, Clock, Lab};
use super::log::{EditKind, Log};
use super::probe::{self, Language, Mode};
use super::rank::{Suspected, rank};
use super::repair::Repairer;
use super::source::Sources;
use super::spectrum::{FAILURES, Spectrum};
use super::verify::Verifier;
use crate::config::{Kind, Setup};
use crate::formula::Formula;
use crate::halt::Halt;
use crate::record::{Blame, Place};
use crate::suspect::Keeper;

const PLACES: usize = 10;
const SOURCE_LINES: usize = 24;

/// The stored failures that are shrunk, and the failures that are traced, at most.
const SHRUNK: usize = 12;
const TRACED: usize = 80;

/// The units that are edited, at most.
const EDITED: usize = 60;

/// What is to be blamed.
pub(crate) struct Task {
    pub(crate) setup: Setup,
    pub(crate) kind: Kind,
    /// The finding's stored failures, its minimal formula first.
    pub(crate) failures: Vec<Formula>,
    /// Of the campaign that a repair must pass.
    pub(crate) seed: u64,
    pub(crate) budget: Duration,
}

/// Refuses a prover, or a kind of finding, that cannot be blamed.
pub(crate) fn check(setup: &Setup, kind: Kind) -> Result<(), Halt> {
    Language::of(setup).and(symptom(kind)).map(drop)
}

fn symptom(kind: Kind) -> Result<Symptom, Halt> {
    let cause = || format!("a finding of the kind {kind} has no one formula that is sure to fail");
    Symptom::of(kind).ok_or_else(|| Halt::BadInput(cause()))
}

/// Gives up for this cause, unless the real one is that the time is over.
fn give_up(cause: &str, clock: Clock<'_>) -> Halt {
    if clock.is_interrupted() {
        Halt::Interrupted
    } else if clock.is_up() {
        Halt::bad_input("the budget ended before one case was traced; give a longer --budget")
    } else {
        Halt::bad_input(cause)
    }
}

struct Stages<'a> {
    setup: &'a Setup,
    symptom: Symptom,
    gatherer: Gatherer<'a>,
    tracer: Lab,
    spectrum: Spectrum,
    traced: HashSet<Arc<str>>,
    effects: Vec<Effect>,
    edits: usize,
    progress: &'a dyn Fn(String),
}

/// The blame, and the patch if there is a repair. After an interruption, what is known so far.
pub(crate) fn blame(
    task: Task,
    keeper: &Arc<Keeper>,
    stop: &AtomicBool,
    progress: &dyn Fn(String),
) -> Result<(Blame, Option<Vec<u8>>), Halt> {
    let clock = Clock::new(task.budget, stop);
    let setup = &probe::read_only(task.setup);
    let (language, symptom) = (Language::of(setup)?, symptom(task.kind)?);
    let mut cases = Cases::new(setup)?;
    let Some(minimal) = task.failures.first().and_then(|it| cases.of(it)) else {
        let cause = "its formula is too hard for gold, or no longer fits the prover's syntax";
        return Err(give_up(cause, clock));
    };
    progress("running the minimal formula".to_owned());
    let mut original = Asker::new(setup, keeper)?;
    let outcome = original
        .ask([Arc::clone(&minimal.text)], original.full(), clock)?
        .pop();
    if outcome
        .as_ref()
        .is_none_or(|it| symptom.fate(setup, &minimal, it) != Fate::Fails)
    {
        let answer = outcome.map_or("", |outcome| outcome.answer.as_str());
        let cause = format!(
            "it no longer fails in this way: alone in a fresh process, its formula gives {answer}; if the prover has changed, start a new run"
        );
        return Err(give_up(&cause, clock));
    }
    let lab = |mode| Lab::new(setup, language, symptom, mode, keeper);
    let mut stages = Stages {
        setup,
        symptom,
        gatherer: Gatherer::new(setup, symptom, cases, lab(Mode::Edit)?),
        tracer: lab(Mode::Trace)?,
        spectrum: Spectrum::default(),
        traced: HashSet::new(),
        effects: Vec::new(),
        edits: 0,
        progress,
    };
    stages.begin(&minimal, clock)?;
    stages.observe(&task.failures[1..], clock.share(0.5))?;
    let is_repairable = language == Language::Prolog;
    stages.experiment(clock.share(if is_repairable { 0.4 } else { 0.9 }))?;

    let (mut blame, mut ranking, mut patch) = (stages.account(), stages.ranking(), None);
    if is_repairable && !clock.is_interrupted() {
        let Gatherer { cases, pool, .. } = &mut stages.gatherer;
        let near = [&pool.seeds[..], &pool.failures].concat();
        let verifier = Verifier {
            setup,
            keeper,
            original: &mut original,
            stored: &task.failures,
            fresh: Fresh::new(task.seed, near, cases.syntax.takes())?,
            cases,
        };
        let log = stages.tracer.log();
        let mut repairer = Repairer {
            verifier,
            log,
            progress,
        };
        patch = repairer.repair(&stages.effects, &mut ranking, &mut blame, clock)?;
    }
    blame.places = places(ranking, stages.tracer.log());
    blame.interrupted = clock.is_interrupted();
    Ok((blame, patch))
}

fn places(ranking: Vec<Suspected>, log: &Log) -> Vec<Place> {
    let (mut sources, mut seen) = (Sources::default(), HashSet::new());
    let distinct = ranking
        .into_iter()
        .filter(|it| seen.insert((it.unit, it.name.clone())));
    let place = |suspected: Suspected| {
        let unit = &log.units[suspected.unit];
        let last = unit.last_line.min(unit.line + SOURCE_LINES - 1);
        Place {
            file: unit.file.clone(),
            line: unit.line,
            name: suspected.name,
            score: (suspected.score * 1000.0).round() / 1000.0,
            reasons: suspected.reasons,
            source: sources.lines(&unit.file, unit.line..=last),
        }
    };
    distinct.take(PLACES).map(place).collect()
}

impl Stages<'_> {
    /// Traces the minimal formula, which gives a first ranking.
    fn begin(&mut self, minimal: &Case, clock: Clock<'_>) -> Result<(), Halt> {
        if !self.gatherer.begin(minimal, clock)? {
            let cause = "it does not fail while it is watched, so it may depend on time or chance";
            return Err(give_up(cause, clock));
        }
        self.trace(clock)?;
        let cause = "no source of the prover was seen to run: it may be compiled, be defined in the config, or die without warning";
        let clue = self.spectrum.clues().next();
        clue.map(drop).ok_or_else(|| give_up(cause, clock))
    }

    /// Gathers and traces in growing rounds, so that there is a ranking whenever it must stop.
    fn observe(&mut self, stored: &[Formula], clock: Clock<'_>) -> Result<(), Halt> {
        // The first are the finding's forms; the others are taken from all over.
        let step = (stored.len() / SHRUNK).max(1);
        let (first, rest) = stored.split_at(stored.len().min(SHRUNK / 2));
        let mut stored = first.iter().chain(rest.iter().step_by(step));
        for (wanted, share) in [(TRACED / 10, 0.25), (TRACED, 1.0)] {
            let round = clock.share(share);
            (self.progress)("shrinking failures, and looking for passes close to them".to_owned());
            let shrinking = round.share(0.15);
            for formula in stored
                .by_ref()
                .take(SHRUNK / 2)
                .take_while(|_| !shrinking.is_up())
            {
                if let Some(case) = self.gatherer.cases.of(formula) {
                    self.gatherer.shrink(&case, shrinking)?;
                }
            }
            self.gatherer.explore(wanted, round.share(0.35))?;
            self.trace(round)?;
        }
        Ok(())
    }

    /// Traces what the pool has gained, with failures and passes in step.
    fn trace(&mut self, clock: Clock<'_>) -> Result<(), Halt> {
        let pool = &self.gatherer.pool;
        let is_new = |case: &&Case| !self.traced.contains(&case.text);
        let mut failures = pool
            .seeds
            .iter()
            .chain(pool.failures.iter().rev())
            .filter(is_new);
        let mut passes = pool.passes.each_ref().map(|it| it.iter().filter(is_new));
        let mut due: Vec<Case> = Vec::new();
        for _ in self.spectrum.cases[FAILURES] as usize..TRACED {
            due.extend(failures.next().cloned());
            due.extend(passes.iter_mut().flat_map(|it| it.take(3)).cloned());
        }
        // Being traced takes many more steps, but a case that hangs shows no more in them.
        let (hangs, tick) = (self.gatherer.limit, self.tracer.language.tick());
        let limit = |case: &Case| match case.steps < hangs {
            true => 100 * case.steps + 10 * tick,
            false => 3 * hangs,
        };
        for chunk in due.chunks(32) {
            let [theorems, others, failures] = self.spectrum.cases;
            (self.progress)(format!(
                "tracing: {failures} failures and {} passes so far",
                theorems + others
            ));
            for (case, (outcome, trace)) in chunk
                .iter()
                .zip(self.tracer.run(chunk, limit, None, clock)?)
            {
                let group = match self.symptom.fate(self.setup, case, &outcome) {
                    Fate::Fails => FAILURES,
                    Fate::Passes => side(case.expected),
                    Fate::Other => continue,
                };
                self.traced.insert(Arc::clone(&case.text));
                self.spectrum.add(self.tracer.log(), group, &trace.events);
            }
        }
        Ok(())
    }

    /// Edits the likeliest units: first by the edits that are few, last by swaps, which are many.
    fn experiment(&mut self, clock: Clock<'_>) -> Result<(), Halt> {
        let ranking = self.ranking();
        let units = &self.tracer.log().units;
        let written = ranking.iter().filter(|suspected| !suspected.gap);
        let likeliest: Vec<usize> = written.map(|it| it.unit).take(EDITED).collect();
        let mut experimenter = Experimenter {
            setup: self.setup,
            symptom: self.symptom,
            lab: &mut self.gatherer.lab,
            pool: &self.gatherer.pool,
            limit: self.gatherer.limit,
            tried: 0,
        };
        use EditKind::{Brackets, Clause, Cut, Goal, Line, Swap};
        // A cut that mends a wrong answer is likely to lose proofs that no test sees.
        let within: &[EditKind] = match self.symptom {
            Symptom::Hangs => &[Goal, Brackets, Cut],
            _ => &[Goal, Brackets],
        };
        let hurry = clock.share(0.3);
        'groups: for group in likeliest.chunks(EDITED / 10) {
            for kinds in [&[Clause, Line], within, &[Swap]] {
                for &unit in group.iter().take_while(|_| !clock.is_up()) {
                    let (key, own) = units.get_index(unit).expect("it was ranked");
                    (self.progress)(format!("editing {} at line {}", own.name, own.line));
                    self.effects.extend(experimenter.on(key, kinds, clock)?);
                }
                // With a repair in sight and little time, verifying it comes first.
                if hurry.is_up() && self.effects.iter().any(Effect::may_repair) {
                    break 'groups;
                }
            }
        }
        self.edits = experimenter.tried;
        Ok(())
    }

    fn ranking(&self) -> Vec<Suspected> {
        rank(
            self.tracer.log(),
            &self.spectrum,
            &self.effects,
            self.symptom,
        )
    }

    fn account(&self) -> Blame {
        let [theorems, others, failures] = self.spectrum.cases;
        Blame {
            format: Blame::FORMAT,
            places: Vec::new(),
            failures,
            passes: theorems + others,
            edits: self.edits,
            repair: None,
            no_repair: None,
            refused: Vec::new(),
            interrupted: false,
        }
    }
}
