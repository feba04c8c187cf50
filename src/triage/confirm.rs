//! From a failing outcome to a failure on the record: repeat it alone, and label it by what happens.

use std::collections::HashMap;

use super::examiner::{Examiner, Hearing};
use super::history::History;
use crate::config::{Kind, Mode};
use crate::halt::Halt;
use crate::judge::{Case, Ruling};
use crate::record::{Ending, Failure, Fault, Label, Row, Rules, Witness};
use crate::suspect::{Answer, Limit};

/// A session that said it was ready is trusted for this many failures without one verdict.
const FAILURES_BEFORE_VETTING: u64 = 10;

/// Only the first few flaky failures are worth their whole history.
const HISTORIES: u64 = 16;

/// Crashes whose texts never repeat must not fill the memory.
const LABELS: usize = 256;

/// How the failures of one label have fared when they were repeated alone.
#[derive(Default)]
struct Repeats {
    confirmed: u32,
    unconfirmed: u32,
    /// The label that the last confirmed one got.
    verdict: Option<Label>,
    /// Whether the last unconfirmed one was merely near the time limit.
    marginal: bool,
}

impl Repeats {
    /// The label to give a failure without repeating it, once enough of its like have been.
    fn presumed(&self, raw: &Label) -> Option<Label> {
        // Repeating a failure that hits a limit takes as long as the limit.
        let (enough, hopeless) = if raw.kind.is_limit() {
            (2, 50)
        } else {
            (8, 200)
        };
        match &self.verdict {
            // While some do not repeat, presuming that the others would is an accusation too far.
            Some(label) if self.confirmed >= enough && self.unconfirmed == 0 => Some(label.clone()),
            _ if self.confirmed + self.unconfirmed < hopeless => None,
            Some(label) if self.confirmed >= self.unconfirmed => Some(label.clone()),
            _ if self.marginal => Some(Label {
                marginal: true,
                ..Label::plain(Kind::Timeout)
            }),
            _ => Some(Label::plain(Kind::Flaky)),
        }
    }

    fn note(&mut self, label: &Label) {
        if label.kind == Kind::Flaky || label.marginal {
            self.unconfirmed += 1;
            self.marginal = label.marginal;
        } else {
            self.confirmed += 1;
            self.verdict = Some(label.clone());
        }
    }
}

/// Where a case came from, and how the baseline fared on it.
#[derive(Default)]
pub(crate) struct Provenance {
    pub(crate) generator: String,
    pub(crate) index: u64,
    pub(crate) seed: u64,
    pub(crate) hardening: String,
    /// `None` if there is no baseline.
    pub(crate) passed_before: Option<bool>,
}

/// Follows one live suspect through a search.
#[derive(Default)]
pub(crate) struct Confirmer {
    history: History,
    repeats: HashMap<Label, Repeats>,
    /// Whether the prover has shown that it can give a verdict at all.
    vetted: bool,
    failures: u64,
    histories: u64,
}

impl Confirmer {
    /// Notes a case that the suspect has been through.
    pub(crate) fn note(&mut self, case: &Case, answer: Answer) {
        self.vetted |= matches!(answer, Answer::Verdict(_));
        let questions = case.trial.before.iter().chain([&case.trial.question]);
        questions.for_each(|question| self.history.push(question.clone()));
    }

    /// How a case ends that the live suspect failed on, and whether it then passed alone.
    pub(crate) fn confirm(
        &mut self,
        examiner: &mut Examiner<'_>,
        (case, from): (&Case, &Provenance),
        fault: Fault,
        first: Hearing,
    ) -> Result<(Ending, bool), Halt> {
        self.vet(examiner, fault.kind())?;
        let raw = Label {
            regressed: from.passed_before == Some(true),
            ..first.label().unwrap_or(Label::plain(fault.kind()))
        };
        if self.repeats.len() >= LABELS {
            self.repeats
                .retain(|_, repeats| repeats.confirmed + repeats.unconfirmed > 1);
        }
        let repeats = self.repeats.entry(raw.clone()).or_default();
        let (earlier, mut detail) = (first.outcome.earlier, first.excerpt());
        let (mut fault, mut shown, mut confirmed) = (fault, first, false);
        let label = match repeats.presumed(&raw) {
            Some(label) if label.kind == raw.kind || label.kind == Kind::Flaky => label,
            _ => {
                let Some((label, alone)) =
                    repeat(examiner, case, &raw, from.passed_before.is_some())?
                else {
                    return Ok((
                        Ending::Skipped("it hardly got any CPU time".to_owned()),
                        false,
                    ));
                };
                repeats.note(&label);
                if let Ruling::Failed(again) = alone.ruling {
                    (fault, detail, confirmed) = (again, alone.excerpt(), true);
                    shown = alone;
                } else {
                    let (answer, millis) = (
                        alone.outcome.answer.as_str(),
                        alone.outcome.elapsed.as_millis(),
                    );
                    detail += &format!("\nalone in a fresh process: {answer} after {millis} ms");
                }
                label
            }
        };
        let flaky = label.kind == Kind::Flaky;
        let mut witness = witness(examiner, (case, from), &shown, confirmed);
        if flaky {
            detail += &format!("\n{}", self.history.excerpt(earlier));
            self.histories += 1;
        }
        if flaky && self.histories <= HISTORIES {
            witness.history = self
                .history
                .last(earlier)
                .map(|question| question.formula.to_string())
                .collect();
        }
        witness.row.detail = detail.trim_start().to_owned();
        Ok((
            Ending::Failed(Box::new(Failure::new(fault, label, witness))),
            flaky,
        ))
    }

    /// The failure, if it turns out that the prover dies once it has answered this case.
    pub(crate) fn crash_after(
        examiner: &Examiner<'_>,
        (case, from): (&Case, &Provenance),
    ) -> Result<Option<Ending>, Halt> {
        let hearing =
            examiner.hear_out(&examiner.fresh()?, &case.trial, examiner.limit(&case.trial))?;
        let label = hearing.label().filter(|label| label.kind == Kind::Crash);
        Ok(label.map(|label| {
            let label = Label {
                regressed: from.passed_before == Some(true),
                ..label
            };
            let witness = witness(examiner, (case, from), &hearing, true);
            Ending::Failed(Box::new(Failure::new(Fault::Crash, label, witness)))
        }))
    }

    /// Makes sure that a prover that has never given a verdict is not merely set up wrongly.
    fn vet(&mut self, examiner: &mut Examiner<'_>, kind: Kind) -> Result<(), Halt> {
        let table = examiner.target.table();
        self.failures += 1;
        let trusted = table.mode == Mode::Session
            && table.provable.is_none()
            && !table.has_driver()
            && self.failures <= FAILURES_BEFORE_VETTING;
        if matches!(kind, Kind::Crash | Kind::Garbage) && !self.vetted && !trusted {
            examiner.vet()?;
            self.vetted = true;
        }
        Ok(())
    }
}

/// Repeats the case alone in a fresh process. `None` if the machine gave it no fair chance.
fn repeat(
    examiner: &Examiner<'_>,
    case: &Case,
    raw: &Label,
    has_baseline: bool,
) -> Result<Option<(Label, Hearing)>, Halt> {
    let (trial, timeout) = (&case.trial, examiner.target.table().timeout.0);
    let late = raw.kind == Kind::Timeout;
    // Against a baseline it matters whether a timeout is near the limit, where it would flap.
    let limit = if late && has_baseline {
        Limit::Full(2 * timeout)
    } else {
        examiner.limit(trial)
    };
    let mut alone = examiner.hear_for(raw, &examiner.fresh()?, trial, limit)?;
    alone.ruling = examiner.checked(trial, alone.ruling, case.basis)?;
    let label = match alone.label() {
        Some(label) => Label {
            regressed: raw.regressed,
            ..label
        },
        None if alone.ruling == Ruling::Untested => return Ok(None),
        None if late && raw.regressed && alone.outcome.elapsed > timeout => raw.clone(),
        None if late && examiner.is_near_limit(alone.outcome.elapsed) => Label {
            marginal: true,
            ..Label::plain(Kind::Timeout)
        },
        None => Label::plain(Kind::Flaky),
    };
    Ok(Some((label, alone)))
}

/// [`Failure::new`] gives its row the kind and the basis.
pub(super) fn witness(
    examiner: &Examiner<'_>,
    (case, from): (&Case, &Provenance),
    hearing: &Hearing,
    confirmed: bool,
) -> Witness {
    let (question, outcome) = (&case.trial.question, &hearing.outcome);
    let row = Row {
        prover: examiner.target.name().to_owned(),
        kind: Kind::Flaky,
        expected: case.trial.expected,
        got: outcome.answer.as_str().to_owned(),
        generator: from.generator.clone(),
        case: from.index,
        seed: from.seed,
        hardening: from.hardening.clone(),
        source: case.source.to_string(),
        formula: case.hardened.to_string(),
        sent: question.text.to_string(),
        millis: outcome.elapsed.as_millis() as u64,
        memory_kb: outcome.memory_kb,
        detail: hearing.excerpt(),
        basis: String::new(),
        confirmed,
    };
    Witness {
        row,
        size: question.formula.size(),
        rules: Rules::of(&question.formula),
        history: Vec::new(),
        examined: false,
    }
}
