//! Asking one prover about one formula at a time: to confirm, to shrink, to replay.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::case::{Question, Trial};
use super::judge::{self, Ruling};
use super::oracle::Oracle;
use super::plan::GOLD_STEPS;
use super::{Finding, Halt, Target};
use crate::config::Kind;
use crate::formula::Formula;
use crate::prove::{Budget, Prover};
use crate::suspect::{Answer, Limit, Outcome, PLAINEST, Request, Suspect};

/// How a trial went.
pub(crate) struct Hearing {
    pub(crate) ruling: Ruling,
    pub(crate) outcome: Outcome,
}

pub(crate) struct Examiner<'a> {
    pub(super) target: &'a Target,
    pub(super) oracle: Oracle,
    stop: &'a AtomicBool,
}

impl<'a> Examiner<'a> {
    pub(crate) fn new(target: &'a Target, stop: &'a AtomicBool) -> Examiner<'a> {
        let budget = Budget::default().with_time(None).with_steps(GOLD_STEPS);
        Examiner::with_oracle(target, Oracle::new(Prover::gold(), budget), stop)
    }

    pub(super) fn with_oracle(
        target: &'a Target,
        oracle: Oracle,
        stop: &'a AtomicBool,
    ) -> Examiner<'a> {
        Examiner {
            target,
            oracle,
            stop,
        }
    }

    pub(super) fn fresh(&self) -> Result<Suspect, Halt> {
        Ok(Suspect::new(&self.target.launch)?)
    }

    pub(super) fn ask(
        &self,
        suspect: &Suspect,
        requests: Vec<Request>,
    ) -> Result<Vec<Outcome>, Halt> {
        let (wanted, mut outcomes) = (requests.len(), Vec::new());
        suspect.submit(requests);
        while outcomes.len() < wanted {
            let collected = suspect.collect();
            // Whatever interrupted us may have hit the suspect too.
            if self.stop.load(Ordering::Relaxed) {
                return Err(Halt::Interrupted);
            }
            outcomes.extend(collected?);
        }
        Ok(outcomes)
    }

    /// The usual limit of a trial.
    pub(super) fn limit(&self, trial: &Trial) -> Limit {
        judge::limit(self.target.table(), trial.expected)
    }

    pub(super) fn hear(
        &self,
        suspect: &Suspect,
        trial: &Trial,
        limit: Limit,
    ) -> Result<Hearing, Halt> {
        let questions = trial.before.iter().chain([&trial.question]);
        let mut outcomes = self.ask(
            suspect,
            questions.map(|question| question.request(limit)).collect(),
        )?;
        let outcome = outcomes.pop().expect("each request has an outcome");
        let before = outcomes.pop().map(|outcome| outcome.answer);
        Ok(Hearing {
            ruling: judge::judge(self.target.table(), trial.expected, outcome.answer, before),
            outcome,
        })
    }

    pub(super) fn hear_alone(&self, trial: &Trial) -> Result<Hearing, Halt> {
        self.hear(&self.fresh()?, trial, self.limit(trial))
    }

    /// A trial of a formula with gold's verdict; the inner error says why the prover cannot take it.
    pub(super) fn trial(&mut self, formula: &Formula) -> Result<Result<Trial, String>, Halt> {
        let question = match Question::new(self.target, &Arc::new(formula.clone())) {
            Ok(question) => question,
            Err(reason) => return Ok(Err(reason)),
        };
        let expected = self
            .oracle
            .decide(self.target.table().logic, &question.formula)?;
        Ok(Ok(Trial {
            question,
            expected,
            before: None,
        }))
    }

    /// Refuses a prover that gives no verdict even on the plainest formulas: its entry is wrong.
    pub(super) fn vet(&mut self) -> Result<(), Halt> {
        let mut last = None;
        for text in PLAINEST {
            let Ok(trial) = self.trial(&text.parse().expect("valid"))? else {
                continue;
            };
            let outcome = self.hear_alone(&trial)?.outcome;
            if !matches!(outcome.answer, Answer::Crash | Answer::Garbage) {
                return Ok(());
            }
            last = Some((trial.question.text, outcome.detail));
        }
        let Some((sent, detail)) = last else {
            return Ok(());
        };
        let advice = "check its command, syntax and patterns";
        Err(self
            .target
            .launch
            .error(format!(
                "gives no verdict even on {sent}; {advice}:\n{detail}"
            ))
            .into())
    }

    /// Asks a finding's formula again in a fresh process, after whatever must come first.
    pub(crate) fn replay(&mut self, finding: &Finding) -> Result<Hearing, Halt> {
        let stored = |text: &str| {
            Question::stored(self.target, text).map_err(|cause| {
                Halt::BadInput(format!(
                    "finding {} cannot be replayed: {cause}",
                    finding.id
                ))
            })
        };
        let mut before = finding
            .before
            .iter()
            .map(|asked| stored(&asked.formula))
            .collect::<Result<Vec<_>, _>>()?;
        let source = before.pop_if(|_| finding.label.kind == Kind::SelfDisagreement);
        let trial = Trial {
            question: stored(&finding.minimal.formula)?,
            expected: finding.expected,
            before: source,
        };
        let suspect = self.fresh()?;
        let limit = judge::limit(self.target.table(), None);
        self.ask(
            &suspect,
            before
                .iter()
                .map(|question| question.request(limit))
                .collect(),
        )?;
        let mut hearing = self.hear(&suspect, &trial, self.limit(&trial))?;
        match hearing.ruling {
            Ruling::Failed(Kind::Crash | Kind::Garbage)
                if !matches!(finding.got.as_str(), "crash" | "garbage") =>
            {
                self.vet()?
            }
            // An answer that only just makes the limit would time out again tomorrow.
            Ruling::Solved | Ruling::Undecided
                if finding.label.kind == Kind::Timeout
                    && self.is_near_limit(hearing.outcome.elapsed) =>
            {
                hearing.ruling = Ruling::Failed(Kind::Timeout);
            }
            _ => {}
        }
        Ok(hearing)
    }

    pub(super) fn is_near_limit(&self, elapsed: Duration) -> bool {
        2 * elapsed > self.target.table().timeout.0
    }
}

impl Hearing {
    /// Whether a replayed finding is gone. Giving up, or failing in another way, is no repair.
    pub(crate) fn shows_repair(&self, finding: &Finding) -> bool {
        match self.ruling {
            Ruling::Solved | Ruling::Consistent | Ruling::Unanswered => true,
            Ruling::Undecided => finding.label.kind != Kind::SelfDisagreement,
            Ruling::Unknown => !finding.label.kind.is_wrong_answer(),
            Ruling::Postponed | Ruling::Skipped | Ruling::Failed(_) => false,
        }
    }
}
