//! Whether an edit is a repair. The patched file is loaded from a copy, as a user would load it.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::case::{Case, Cases, Symptom};
use super::fresh::Fresh;
use super::lab::{Asker, Clock, unwritable};
use super::probe::{Mode, Probe};
use crate::config::Setup;
use crate::formula::{Formula, Node};
use crate::halt::Halt;
use crate::record::Verified;
use crate::suspect::{Answer, Keeper, Outcome};
use crate::text::clip;

/// A campaign of fewer answered cases than this has tested too little.
const FEWEST_FRESH: usize = 500;
const ENOUGH_FRESH: usize = 10_000;

/// A fresh case that takes longer is passed over, unless the prover as written was quick on it.
const SHORT_TRY: Duration = Duration::from_millis(50);

/// Up to this size a formula is owed an answer. Beyond it, a search that an edit has made
/// complete may be too slow, where the prover as written gave up at once.
const OWED_SIZE: usize = 10;

pub(super) enum Ruling {
    Verified(Verified),
    Refused(String),
    OutOfTime,
}

pub(super) struct Verifier<'a> {
    pub(super) setup: &'a Setup,
    pub(super) keeper: &'a Arc<Keeper>,
    /// The prover as written.
    pub(super) original: &'a mut Asker,
    pub(super) stored: &'a [Formula],
    pub(super) cases: &'a mut Cases,
    pub(super) fresh: Fresh,
}

fn texts(cases: &[Case]) -> impl Iterator<Item = Arc<str>> {
    cases.iter().map(|case| Arc::clone(&case.text))
}

fn is_right(case: &Case, outcome: &Outcome) -> bool {
    outcome.answer == Answer::Verdict(case.expected)
}

/// The size once each `<->` is written as two implications, as most provers do.
fn unfolded_size(formula: &Formula) -> usize {
    let mut sizes: Vec<usize> = Vec::with_capacity(formula.nodes().len());
    for &node in formula.nodes() {
        let parts = node.children().map(|child| sizes[child as usize]);
        let once = parts.fold(usize::from(!node.is_leaf()), usize::saturating_add);
        sizes.push(once.saturating_mul(1 + usize::from(matches!(node, Node::Iff(..)))));
    }
    sizes[formula.root() as usize]
}

fn is_slow(outcome: &Outcome) -> bool {
    use Answer::{OutOfMemory, StackOverflow, Timeout};
    matches!(outcome.answer, Timeout | StackOverflow | OutOfMemory)
}

fn refusal(what: &str, case: &Case, outcome: &Outcome) -> Ruling {
    let formula = clip(&case.formula.to_string(), 200);
    let answer = outcome.answer.as_str();
    Ruling::Refused(format!("{what} {formula} then gives {answer}"))
}

impl Verifier<'_> {
    pub(super) fn verify(
        &mut self,
        file: &Path,
        patched: &[u8],
        clock: Clock<'_>,
    ) -> Result<Ruling, Halt> {
        let probe = Probe::new(self.setup, Mode::Patch(file, patched), self.keeper);
        let probe = probe.map_err(unwritable)?;
        let mut asker = Asker::new(&probe.setup, self.keeper)?;
        let (full, short) = (asker.full(), asker.brief(SHORT_TRY));
        let mut open: Vec<(Case, Outcome)> = Vec::new();
        for formulas in self.stored.chunks(32) {
            let cases: Vec<Case> = formulas.iter().filter_map(|it| self.cases.of(it)).collect();
            if cases.len() < formulas.len() {
                return Ok(Ruling::Refused(
                    "gold cannot decide one of the stored failures".into(),
                ));
            }
            let outcomes = match asker.ask(texts(&cases), short, clock) {
                Err(Halt::BadInput(_)) => return Ok(Ruling::Refused("it does not load".into())),
                outcomes => outcomes?,
            };
            if outcomes.len() < cases.len() {
                return Ok(Ruling::OutOfTime);
            }
            open.extend(
                cases
                    .into_iter()
                    .zip(outcomes)
                    .filter(|(case, it)| !is_right(case, it)),
            );
            if open.iter().any(|(_, outcome)| !is_slow(outcome)) {
                break;
            }
        }
        let owed_size = OWED_SIZE.max(unfolded_size(&self.stored[0]));
        open.sort_by_key(|(case, outcome)| (is_slow(outcome), case.formula.size()));
        let (mut too_slow, patience) = (0, clock.share(0.5));
        for (case, mut outcome) in open {
            let is_owed = unfolded_size(&case.formula) <= owed_size;
            if outcome.answer == Answer::Timeout {
                let clock = if is_owed { clock } else { patience };
                match asker.ask([Arc::clone(&case.text)], full, clock)?.pop() {
                    Some(again) => outcome = again,
                    None if is_owed => return Ok(Ruling::OutOfTime),
                    None => {}
                }
            }
            if is_slow(&outcome) && !is_owed {
                too_slow += 1;
            } else if !is_right(&case, &outcome) {
                return Ok(refusal("the stored failure", &case, &outcome));
            }
        }
        self.campaign(&mut asker, too_slow, clock)
    }

    fn campaign(
        &mut self,
        patched: &mut Asker,
        too_slow: usize,
        clock: Clock<'_>,
    ) -> Result<Ruling, Halt> {
        let (mut passed, mut still_failing) = (0, 0);
        let (full, short) = (patched.full(), patched.brief(SHORT_TRY));
        while passed < ENOUGH_FRESH && !clock.is_up() {
            let formulas = self.fresh.round();
            let cases: Vec<Case> = formulas.iter().filter_map(|it| self.cases.of(it)).collect();
            for (case, mut outcome) in cases.iter().zip(patched.ask(texts(&cases), short, clock)?) {
                let shown = |outcome: &Outcome| Symptom::shown(self.setup, case, outcome);
                let is_excused = is_slow(&outcome) && unfolded_size(&case.formula) > OWED_SIZE;
                if is_excused {
                    self.fresh.note_slow();
                }
                if shown(&outcome).is_none() || is_excused {
                    passed += usize::from(is_right(case, &outcome));
                    continue;
                }
                // A failure is settled, or else the edit is not verified.
                let again = |asker: &mut Asker, limit| {
                    let outcomes = asker.ask([Arc::clone(&case.text)], limit, clock.rest());
                    outcomes.map(|mut outcomes| outcomes.pop())
                };
                let limit = if is_slow(&outcome) { short } else { full };
                let Some(before) = again(self.original, limit)? else {
                    return Ok(Ruling::OutOfTime);
                };
                if outcome.answer == Answer::Timeout {
                    if !is_right(case, &before) {
                        continue;
                    }
                    let Some(at_length) = again(patched, full)? else {
                        return Ok(Ruling::OutOfTime);
                    };
                    outcome = at_length;
                }
                match shown(&outcome) {
                    None => passed += usize::from(is_right(case, &outcome)),
                    same if same == shown(&before) => still_failing += 1,
                    _ => return Ok(refusal("the fresh case", case, &outcome)),
                }
            }
        }
        Ok(if passed < FEWEST_FRESH || clock.is_interrupted() {
            Ruling::OutOfTime
        } else {
            Ruling::Verified(Verified {
                cured: self.stored.len() - too_slow,
                too_slow,
                fresh: passed,
                still_failing,
            })
        })
    }
}
