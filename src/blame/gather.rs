//! Failures that are small and unlike each other, and passes that are close to them (Christi et
//! al., *Reduce Before You Localize*, 2018).

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::case::{Case, Cases, Fate, Symptom};
use super::lab::{Clock, Lab};
use super::near;
use crate::config::{Kind, Setup};
use crate::formula::{Formula, Verdict};
use crate::halt::Halt;
use crate::judge::signature;
use crate::shrink::{Shrinker, Spent};

/// The cases whose fate under the prover as written is known.
#[derive(Default)]
pub(super) struct Pool {
    /// The finding's own failures, shrunk. The minimal formula is the first.
    pub(super) seeds: Vec<Case>,
    /// Failures that were found near those.
    pub(super) failures: Vec<Case>,
    /// Theorems and non-theorems.
    pub(super) passes: [Vec<Case>; 2],
}

pub(super) fn side(verdict: Verdict) -> usize {
    usize::from(verdict == Verdict::Unprovable)
}

pub(super) struct Gatherer<'a> {
    setup: &'a Setup,
    symptom: Symptom,
    pub(super) cases: Cases,
    pub(super) lab: Lab,
    pub(super) pool: Pool,
    /// The steps after which a case counts as hanging.
    pub(super) limit: u64,
    /// The signature of the minimal formula's crash, as it is under the probe.
    crash: Option<String>,
    rng: ChaCha8Rng,
}

impl<'a> Gatherer<'a> {
    pub(super) fn new(setup: &'a Setup, symptom: Symptom, cases: Cases, lab: Lab) -> Self {
        Gatherer {
            setup,
            symptom,
            cases,
            limit: 10 * lab.language.tick(),
            lab,
            pool: Pool::default(),
            crash: None,
            rng: ChaCha8Rng::seed_from_u64(0),
        }
    }

    /// Sets the limit by what the prover usually needs, and says whether the minimal formula
    /// fails under the probe as it does without.
    pub(super) fn begin(&mut self, minimal: &Case, clock: Clock<'_>) -> Result<bool, Halt> {
        let language = self.cases.syntax.takes().to_vec();
        let plain = (0..12).map(|size| near::unrelated(size / 3, &language, &mut self.rng));
        let plain: Vec<Case> = plain.filter_map(|it| self.cases.unseen(&it)).collect();
        let runs = self
            .lab
            .run(&plain, |_| self.limit, None, clock.share(0.1))?;
        let answered = runs.iter().map(|(_, trace)| trace).filter(|it| !it.cut);
        let mut steps: Vec<u64> = answered.map(|trace| trace.steps).collect();
        steps.sort_unstable();
        let usual = steps.get(steps.len() / 2).copied().unwrap_or(self.limit);
        let tick = self.lab.language.tick();
        let floor = (50 * usual).max(tick);
        self.limit = match self.symptom {
            Symptom::Hangs => floor,
            _ => 100_000 * tick,
        };
        let [(case, Fate::Fails)] = &self.fates(vec![minimal.clone()], clock)?[..] else {
            return Ok(false);
        };
        if self.symptom != Symptom::Hangs {
            self.limit = floor.max(10 * case.steps);
        }
        self.cases.unseen(&case.formula);
        self.pool.seeds.push(case.clone());
        Ok(true)
    }

    fn fates(&mut self, cases: Vec<Case>, clock: Clock<'_>) -> Result<Vec<(Case, Fate)>, Halt> {
        let runs = self.lab.run(&cases, |_| self.limit, None, clock)?;
        let judged = cases.into_iter().zip(runs).map(|(case, (outcome, trace))| {
            let (steps, mut fate) = (trace.steps, self.symptom.fate(self.setup, &case, &outcome));
            if (fate, self.symptom) == (Fate::Fails, Symptom::Crashes) {
                let own = signature(Kind::Crash, &outcome.detail);
                if *self.crash.get_or_insert_with(|| own.clone()) != own {
                    fate = Fate::Other;
                }
            }
            (Case { steps, ..case }, fate)
        });
        Ok(judged.collect())
    }

    /// Adds what is left of a stored failure when it is shrunk.
    pub(super) fn shrink(&mut self, stored: &Case, clock: Clock<'_>) -> Result<(), Halt> {
        let language = self.cases.syntax.takes().to_vec();
        let (mut smallest, mut halt) = (None, None);
        let mut fails = |formula: &Formula| {
            let fits = |case: &Case| match self.symptom {
                Symptom::Denies(right) => case.expected == right,
                _ => true,
            };
            let Some(case) = self.cases.of(formula).filter(fits) else {
                return if clock.is_up() { Err(Spent) } else { Ok(false) };
            };
            let fates = self
                .fates(vec![case], clock)
                .map_err(|why| halt = Some(why));
            let (case, fate) = fates.ok().and_then(|mut it| it.pop()).ok_or(Spent)?;
            if fate == Fate::Fails {
                smallest = Some(case);
            }
            Ok(fate == Fate::Fails)
        };
        if fails(&stored.formula) == Ok(true) {
            // The best so far serves when time runs out.
            let _ = Shrinker::new((*stored.formula).clone(), &language, fails).descend();
        }
        let new = smallest.filter(|case| self.cases.unseen(&case.formula).is_some());
        self.pool.seeds.extend(new);
        halt.map_or(Ok(()), Err)
    }

    /// Tries formulas near the failures, and some unrelated ones, until the pool has so many
    /// failures and three times as many passes of each verdict.
    pub(super) fn explore(&mut self, wanted: usize, clock: Clock<'_>) -> Result<(), Halt> {
        // A fault that only one formula shows would keep the search going for ever.
        for _ in 0..8 * wanted {
            let passes = self.pool.passes.iter().map(Vec::len).min();
            if clock.is_up() || self.pool.failures.len() >= wanted && passes >= Some(3 * wanted) {
                break;
            }
            let batch = (0..64).filter_map(|_| self.candidate()).collect();
            for (case, fate) in self.fates(batch, clock)? {
                match fate {
                    // An unrelated formula that fails may well show another bug.
                    Fate::Fails if case.near => self.pool.failures.push(case),
                    Fate::Passes => self.pool.passes[side(case.expected)].push(case),
                    _ => {}
                }
            }
        }
        for passes in &mut self.pool.passes {
            passes.shuffle(&mut self.rng);
        }
        Ok(())
    }

    fn candidate(&mut self) -> Option<Case> {
        let (language, rng) = (self.cases.syntax.takes(), &mut self.rng);
        let (pool, choice) = (&self.pool, rng.random_range(0..10));
        let [theorems, others] = pool.passes.each_ref().map(Vec::len);
        let wanted = Verdict::of(theorems <= others);
        let start = match choice {
            0 => None,
            1..4 => pool.seeds.choose(rng),
            4..7 => pool.failures.choose(rng).or(pool.seeds.first()),
            _ => pool.passes[side(wanted)].choose(rng),
        };
        let largest = pool.seeds.iter().map(|seed| seed.formula.size()).max()? + 6;
        let formula = match start {
            Some(start) => near::neighbour(&start.formula, language, rng),
            None => near::unrelated(rng.random_range(1..=largest.min(14)), language, rng),
        };
        let near = (1..7).contains(&choice);
        let case = self.cases.unseen(&formula)?;
        // One verdict is often far easier to come by, and would take most of the time.
        let may_fail = near
            && pool.failures.len() < theorems.min(others) + 10
            && self.symptom != Symptom::Denies(wanted);
        let is_surplus = case.expected != wanted && theorems.abs_diff(others) > 30 && !may_fail;
        (formula.size() <= largest && !is_surplus).then_some(Case { near, ..case })
    }
}
