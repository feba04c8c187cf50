//! From a failing outcome to a row: repeat it alone, and check the verdict that it contradicts.

use std::collections::VecDeque;

use super::case::{Case, Question};
use super::examiner::{Examiner, Hearing};
use super::finding::Features;
use super::judge::{self, Ruling};
use super::oracle;
use super::{Halt, Label, Row, Shared, Witness};
use crate::config::{Kind, Mode};
use crate::locks::Lock;
use crate::suspect::{Answer, Limit, Outcome};

/// A session that said it was ready is trusted for this many failures without one verdict.
const FAILURES_BEFORE_VETTING: u64 = 10;

/// The questions that a suspect was asked last, the newest at the back.
#[derive(Default)]
pub(super) struct History {
    questions: VecDeque<Question>,
    bytes: usize,
}

impl History {
    const QUESTIONS: usize = 2000;
    const BYTES: usize = 200_000;
    const BYTES_IN_A_ROW: usize = 2000;

    pub(super) fn push(&mut self, question: Question) {
        self.bytes += question.text.len();
        self.questions.push_back(question);
        while self.questions.len() > Self::QUESTIONS || self.bytes > Self::BYTES {
            self.bytes -= self
                .questions
                .pop_front()
                .map_or(0, |oldest| oldest.text.len());
        }
    }

    fn last(&self, count: u64) -> impl DoubleEndedIterator<Item = &Question> {
        self.questions
            .iter()
            .skip(self.questions.len().saturating_sub(count as usize))
    }

    /// As many of the last `count` questions as fit a row, the oldest first.
    fn excerpt(&self, count: u64) -> String {
        let mut room = Self::BYTES_IN_A_ROW;
        let fitting = self.last(count).rev().map_while(|question| {
            room = room.checked_sub(question.text.len() + 1)?;
            Some(&*question.text)
        });
        let texts: Vec<&str> = fitting.collect();
        let shown = texts
            .iter()
            .rev()
            .map(|text| format!("\n{text}"))
            .collect::<String>();
        format!(
            "sent before it in that process ({count}, the last {} shown):{shown}",
            texts.len()
        )
    }
}

pub(super) struct Accusation<'a> {
    pub(super) shared: &'a Shared,
    pub(super) prover: usize,
    pub(super) case: &'a Case,
    pub(super) history: &'a History,
}

impl Accusation<'_> {
    /// `None` if the machine gave the suspect no fair chance to repeat the failure.
    pub(super) fn make(
        &self,
        examiner: &mut Examiner<'_>,
        kind: Kind,
        mut outcome: Outcome,
    ) -> Result<Option<(Label, Witness)>, Halt> {
        let Accusation {
            shared,
            prover,
            case,
            history,
        } = *self;
        let (plan, table) = (&shared.plan, examiner.target.table());
        self.vet(examiner, kind)?;
        let regressed = shared.passed_before(prover, case);
        let raw = Label {
            signature: judge::signature(kind, &outcome.detail),
            regressed,
            ..Label::plain(kind)
        };
        let (raw, presumed, has_room) = {
            let mut ledger = shared.ledger.locked();
            let tally = &ledger.record.tallies[prover];
            let has_room =
                [kind, Kind::Flaky].map(|kind| tally.has_room(kind, plan.description.max_rows));
            let raw = tally.bounded(raw);
            let presumed = ledger.desks[prover]
                .repeats
                .entry(raw.clone())
                .or_default()
                .presumed(&raw);
            (raw, presumed, has_room)
        };
        let (earlier, mut confirmed) = (outcome.earlier, false);
        let label = match presumed {
            Some(label) if label.kind == kind || label.kind == Kind::Flaky => label,
            _ => {
                let Some((label, alone)) = self.repeat(examiner, &raw)? else {
                    return Ok(None);
                };
                shared.ledger.locked().desks[prover]
                    .repeats
                    .entry(raw)
                    .or_default()
                    .note(&label);
                confirmed = alone.ruling == Ruling::Failed(label.kind);
                if confirmed {
                    outcome = alone.outcome;
                } else {
                    let again = format!(
                        "alone in a fresh process: {} after {} ms",
                        alone.outcome.answer.as_str(),
                        alone.outcome.elapsed.as_millis()
                    );
                    outcome.detail = format!("{}\n{again}", outcome.detail)
                        .trim_start()
                        .to_owned();
                }
                label
            }
        };
        let flaky = label.kind == Kind::Flaky;
        let mut basis = String::new();
        if let (Answer::Verdict(_), Some(expected)) = (outcome.answer, case.trial.expected)
            && (confirmed || has_room[usize::from(flaky)])
        {
            let upheld = examiner.oracle.uphold(
                table.logic,
                &case.trial.question.formula,
                expected,
                case.basis,
            )?;
            basis = oracle::grounds(upheld.as_ref(), case.basis);
        } else if label.kind == Kind::SelfDisagreement {
            basis =
                "gold cannot decide: it rests on the prover's other answer on the source formula"
                    .to_owned();
        }
        let mut witness = self.witness(label.kind, outcome, basis, confirmed);
        if flaky && has_room[1] {
            witness.row.detail = format!("{}\n{}", witness.row.detail, history.excerpt(earlier))
                .trim_start()
                .to_owned();
            witness.history = history
                .last(earlier)
                .map(|question| question.formula.to_string())
                .collect();
        }
        Ok(Some((label, witness)))
    }

    /// Makes sure that a prover that has never given a verdict is not merely set up wrongly.
    fn vet(&self, examiner: &mut Examiner<'_>, kind: Kind) -> Result<(), Halt> {
        let due = matches!(kind, Kind::Crash | Kind::Garbage) && {
            let ledger = self.shared.ledger.locked();
            let trusted = examiner.target.table().mode == Mode::Session
                && examiner.target.table().provable.is_none()
                && examiner.target.table().prolog.is_none()
                && ledger.record.tallies[self.prover].counts().failed() < FAILURES_BEFORE_VETTING;
            !ledger.desks[self.prover].vetted && !trusted
        };
        if due {
            examiner.vet()?;
            self.shared.ledger.locked().desks[self.prover].vetted = true;
        }
        Ok(())
    }

    /// Repeats the case alone in a fresh process, and labels it by what happens there.
    fn repeat(
        &self,
        examiner: &Examiner<'_>,
        raw: &Label,
    ) -> Result<Option<(Label, Hearing)>, Halt> {
        let (trial, timeout) = (&self.case.trial, examiner.target.table().timeout.0);
        // Against a baseline it matters whether a timeout is near the limit, where it would flap.
        let generous = raw.kind == Kind::Timeout && self.shared.baseline.is_some();
        let limit = if generous {
            Limit::Full(2 * timeout)
        } else {
            examiner.limit(trial)
        };
        let alone = examiner.hear(&examiner.fresh()?, trial, limit)?;
        let label = match alone.ruling {
            Ruling::Skipped => return Ok(None),
            Ruling::Failed(kind) => Label {
                kind,
                signature: judge::signature(kind, &alone.outcome.detail),
                ..raw.clone()
            },
            _ if raw.kind == Kind::Timeout && raw.regressed && alone.outcome.elapsed > timeout => {
                raw.clone()
            }
            _ if raw.kind == Kind::Timeout && examiner.is_near_limit(alone.outcome.elapsed) => {
                Label {
                    marginal: true,
                    ..Label::plain(Kind::Timeout)
                }
            }
            _ => Label::plain(Kind::Flaky),
        };
        Ok(Some((label, alone)))
    }

    fn witness(&self, kind: Kind, outcome: Outcome, basis: String, confirmed: bool) -> Witness {
        let (plan, case) = (&self.shared.plan, self.case);
        let stream = &plan.description.streams[case.stream];
        let row = Row {
            generator: case
                .problem
                .clone()
                .unwrap_or_else(|| stream.generator.clone()),
            case: plan.shard.index(case.turn),
            seed: plan.description.seed,
            hardening: stream.hardening.clone(),
            source: case.source.to_string(),
            basis,
            confirmed,
            ..Row::of(
                plan.targets[self.prover].name(),
                kind,
                &case.trial,
                &case.hardened,
                outcome,
            )
        };
        Witness {
            row,
            features: Features::of(&case.trial.question.formula),
            history: Vec::new(),
            examined: false,
        }
    }
}
