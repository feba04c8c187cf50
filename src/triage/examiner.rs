//! Asking one prover about one formula at a time: to confirm, to shrink, to replay.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::config::{Kind, Mode};
use crate::formula::Formula;
use crate::halt::Halt;
use crate::judge::{self, GOLD_STEPS, Oracle, Question, Ruling, Target, Trial};
use crate::prove::Prover;
use crate::record::{Basis, Fault, Label};
use crate::suspect::{AFTER_VERDICT, Answer, Limit, Outcome, PLAINEST, Request, Suspect};

/// How a trial went.
pub(crate) struct Hearing {
    pub(crate) ruling: Ruling,
    pub(crate) outcome: Outcome,
}

impl Hearing {
    /// `None` unless it is a failure.
    pub(crate) fn label(&self) -> Option<Label> {
        let kind = self.ruling.kind()?;
        Some(Label {
            signature: judge::signature(kind, &self.outcome.detail),
            ..Label::plain(kind)
        })
    }

    /// The end of the output, and for a crash its start too, where the message may stand.
    pub(super) fn excerpt(&self) -> String {
        const END_BYTES: usize = 1200;
        let text = &self.outcome.detail;
        if text.len() <= 2 * END_BYTES {
            return text.clone();
        }
        let boundary = |from: usize| {
            (from..)
                .find(|&at| text.is_char_boundary(at))
                .unwrap_or(from)
        };
        format!(
            "{}\n…\n{}",
            &text[..boundary(END_BYTES)],
            &text[boundary(text.len() - END_BYTES)..]
        )
    }
}

pub(crate) struct Examiner<'a> {
    pub(crate) target: &'a Target,
    pub(crate) oracle: Oracle,
    stop: &'a AtomicBool,
}

impl<'a> Examiner<'a> {
    pub(crate) fn new(target: &'a Target, stop: &'a AtomicBool) -> Examiner<'a> {
        Examiner::with_oracle(target, Oracle::new(Prover::gold(), GOLD_STEPS), stop)
    }

    pub(crate) fn with_oracle(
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

    pub(crate) fn fresh(&self) -> Result<Suspect, Halt> {
        Ok(Suspect::new(&self.target.launch)?)
    }

    pub(crate) fn ask(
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
    pub(crate) fn limit(&self, trial: &Trial) -> Limit {
        judge::limit(self.target.table(), trial.expected)
    }

    /// A wrong answer is not checked here: see [`Examiner::checked`].
    pub(crate) fn hear(
        &self,
        suspect: &Suspect,
        trial: &Trial,
        limit: Limit,
    ) -> Result<Hearing, Halt> {
        let outcomes = self.ask(suspect, trial.requests(limit).collect())?;
        Ok(self.hearing(trial, outcomes))
    }

    fn hearing(&self, trial: &Trial, mut outcomes: Vec<Outcome>) -> Hearing {
        let outcome = outcomes.pop().expect("each request has an outcome");
        let before = outcomes.pop().map(|outcome| outcome.answer);
        Hearing {
            ruling: judge::judge(self.target.table(), trial.expected, outcome.answer, before),
            outcome,
        }
    }

    /// Also sees whether a session survives its verdict, by asking a plain formula after it.
    pub(super) fn hear_out(
        &self,
        suspect: &Suspect,
        trial: &Trial,
        limit: Limit,
    ) -> Result<Hearing, Halt> {
        let next = PLAINEST
            .iter()
            .find_map(|text| Question::stored(self.target, text).ok());
        let Some(next) = next.filter(|_| self.target.table().mode == Mode::Session) else {
            return self.hear(suspect, trial, limit);
        };
        let mut outcomes = self.ask(
            suspect,
            trial.requests(limit).chain([next.request(limit)]).collect(),
        )?;
        let after = outcomes
            .pop()
            .filter(|after| after.answer == Answer::Crash && after.earlier > 0);
        let mut hearing = self.hearing(trial, outcomes);
        if let (Some(after), Answer::Verdict(_)) = (after, hearing.outcome.answer) {
            let (status, output) = after.detail.split_once('\n').unwrap_or((&after.detail, ""));
            hearing.outcome.detail = format!("{status}{AFTER_VERDICT}\n{output}")
                .trim_end()
                .to_owned();
            (hearing.ruling, hearing.outcome.answer) =
                (Ruling::Failed(Fault::Crash), Answer::Crash);
        }
        Ok(hearing)
    }

    /// Hears a trial in the way that would show a failure with this label.
    pub(super) fn hear_for(
        &self,
        label: &Label,
        suspect: &Suspect,
        trial: &Trial,
        limit: Limit,
    ) -> Result<Hearing, Halt> {
        if label.kind == Kind::Crash && label.signature.contains(AFTER_VERDICT) {
            self.hear_out(suspect, trial, limit)
        } else {
            self.hear(suspect, trial, limit)
        }
    }

    pub(crate) fn hear_alone(&self, trial: &Trial) -> Result<Hearing, Halt> {
        self.hear(&self.fresh()?, trial, self.limit(trial))
    }

    /// The ruling, once the kernel has had its say on a verdict that was contradicted.
    pub(crate) fn checked(
        &self,
        trial: &Trial,
        ruling: Ruling,
        basis: Basis,
    ) -> Result<Ruling, Halt> {
        let logic = self.target.table().logic;
        ruling.on_grounds(|expected| {
            self.oracle
                .grounds(logic, &trial.question.formula, expected, basis)
        })
    }

    /// A trial of a formula with gold's verdict; the inner error says why the prover cannot take it.
    pub(crate) fn trial(&mut self, formula: &Formula) -> Result<Result<Trial, String>, Halt> {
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
    pub(crate) fn vet(&mut self) -> Result<(), Halt> {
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

    pub(super) fn is_near_limit(&self, elapsed: Duration) -> bool {
        2 * elapsed > self.target.table().timeout.0
    }
}
