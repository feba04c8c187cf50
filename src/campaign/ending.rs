//! How a case ends, given what the live suspect made of it.

use std::time::Duration;

use super::job::Job;
use crate::config::Kind;
use crate::halt::Halt;
use crate::judge::{self, Case, Ruling};
use crate::record::{Debt, Difficulty, Dispute, Ending, Fault};
use crate::suspect::{Answer, Outcome};
use crate::triage::{Confirmer, Examiner, Hearing};

/// A case that has been sent.
pub(super) struct Sent {
    pub(super) case: Case,
    /// The seconds that it took to make, and that it is expected to take in all.
    pub(super) making: f64,
    pub(super) cost: f64,
    /// Its limit, if that is less than the full one.
    pub(super) patience: Option<Duration>,
    /// Whether a timeout is a failure even if the formula is hard.
    pub(super) strict: bool,
    /// The outcome on the source formula, where that was sent first.
    pub(super) before: Option<Outcome>,
}

impl Sent {
    /// A measure of the memory that it holds.
    pub(super) fn nodes(&self) -> usize {
        self.case.hardened.nodes().len()
    }
}

pub(super) struct Referee<'a> {
    pub(super) job: &'a Job,
    pub(super) prover: usize,
    pub(super) examiner: Examiner<'a>,
    pub(super) confirmer: Confirmer,
}

impl Referee<'_> {
    /// Also says whether it is a failure that did not repeat.
    pub(super) fn ending(
        &mut self,
        sent: &mut Sent,
        mut outcome: Outcome,
    ) -> Result<(Ending, bool), Halt> {
        let (table, case) = (self.examiner.target.table(), &mut sent.case);
        let first = sent.before.as_ref().map(|before| before.answer);
        let mut ruling = judge::judge(table, case.trial.expected, outcome.answer, first);
        if let (Ruling::Undecided, Some(before)) = (ruling, sent.before.take())
            && let failed @ Ruling::Failed(_) = judge::judge(table, None, before.answer, None)
            && let Some(source) = case.trial.before.take()
        {
            // It failed on the source formula, so that is the one to report.
            (ruling, outcome) = (failed, before);
            case.trial.question = source;
            case.hardened = case.source.clone();
        }
        if ruling == Ruling::Failed(Fault::Timeout)
            && let Some(owed) = self.owed(sent)
        {
            return Ok((owed, false));
        }
        // Measuring coverage costs time and stack, which is not the prover's fault.
        if self.job.plan.watches.contains_key(&self.prover)
            && ruling.kind().is_some_and(Kind::is_limit)
        {
            Hearing { ruling, outcome } = self.examiner.hear_alone(&sent.case.trial)?;
        }
        let case = &sent.case;
        let ending = match self.examiner.checked(&case.trial, ruling, case.basis)? {
            Ruling::Solved => Ending::Solved,
            Ruling::Consistent => Ending::Consistent,
            Ruling::Undecided | Ruling::Contradicts(_) => Ending::Undecided,
            Ruling::Unanswered => Ending::Unanswered,
            Ruling::Untested => Ending::Skipped(outcome.detail),
            Ruling::Unknown => Ending::Unknown {
                easy: self.examiner.oracle.is_easy(&case.trial.question.formula),
                solved_before: self.job.passed_before(self.prover, case, Kind::Timeout)
                    == Some(true),
            },
            Ruling::Disputed(basis) => {
                let from = self.job.provenance(self.prover, case, Kind::WrongSuccess);
                let Answer::Verdict(got) = outcome.answer else {
                    unreachable!("only a verdict is disputed")
                };
                let (generator, seed, hardening) = (from.generator, from.seed, from.hardening);
                Ending::Disputed(Box::new(Dispute {
                    generator,
                    case: from.index,
                    seed,
                    hardening,
                    got,
                    basis,
                }))
            }
            ruling @ Ruling::Failed(fault) => {
                let from = self.job.provenance(self.prover, case, fault.kind());
                return self.confirmer.confirm(
                    &mut self.examiner,
                    (case, &from),
                    fault,
                    Hearing { ruling, outcome },
                );
            }
        };
        Ok((ending, false))
    }

    /// A timeout is no failure yet if we cut the case short, or if the formula is hard.
    fn owed(&mut self, sent: &Sent) -> Option<Ending> {
        if sent.strict {
            return None;
        }
        let (case, formula) = (&sent.case, &sent.case.trial.question.formula);
        let was_quick = self.job.passed_before(self.prover, case, Kind::Timeout) == Some(true);
        let hard = !was_quick && !self.examiner.oracle.is_easy(formula);
        let had = sent
            .patience
            .or(hard.then(|| self.examiner.target.table().timeout.0))?;
        let text = (formula.size() < Debt::FORMULA_BYTES).then(|| case.hardened.to_string());
        let text = text
            .filter(|text| text.len() <= Debt::FORMULA_BYTES)
            .unwrap_or_default();
        Some(Ending::CutShort {
            difficulty: Difficulty {
                hard,
                size: formula.size(),
            },
            had,
            formula: text,
        })
    }
}
