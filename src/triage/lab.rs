//! Experiments on a live suspect: does this formula fail in the same way?

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::examiner::{Examiner, Hearing};
use crate::config::Kind;
use crate::digest::Digest;
use crate::formula::{Connective, Formula};
use crate::halt::Halt;
use crate::judge::{Question, Trial};
use crate::record::{Basis, Finding, Label, Rate};
use crate::shrink::{Shrinker, Spent};
use crate::suspect::{Answer, Limit, Suspect};
use crate::transform::Chain;

/// Gold's steps on one candidate. A harder candidate is a poor bug report anyway.
const CANDIDATE_STEPS: u64 = 500_000;
const ANSWERS_KEPT: usize = 200_000;

/// How often a candidate must fail in a row, on a prover that has been seen to waver.
const UNSTEADY_ASKS: u32 = 6;

/// How often a finding's formula is asked again, and for how long at most.
const STEADY_CHECK: (u32, Duration) = (10, Duration::from_millis(100));
const UNSTEADY_CHECK: (u32, Duration) = (200, Duration::from_millis(1000));

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Search {
    Descend,
    Wander,
}

pub(super) struct Lab<'e, 'a> {
    pub(super) examiner: &'e mut Examiner<'a>,
    label: Label,
    /// For a disagreement: the hardening, with its seed. The formulas tried are then sources.
    pub(super) hardening: Option<(Chain, u64)>,
    pub(super) unsteady: bool,
    pub(super) deadline: Instant,
    /// How long the failure at hand takes, which says how long a candidate is worth waiting for.
    pub(super) pace: Duration,
    suspect: Suspect,
    answers: HashMap<u64, bool>,
    halt: Option<Halt>,
}

impl<'e, 'a> Lab<'e, 'a> {
    pub(super) fn new(
        examiner: &'e mut Examiner<'a>,
        label: &Label,
        deadline: Instant,
    ) -> Result<Self, Halt> {
        Ok(Lab {
            suspect: examiner.fresh()?,
            examiner,
            label: label.clone(),
            hardening: None,
            unsteady: false,
            deadline,
            pace: Duration::ZERO,
            answers: HashMap::new(),
            halt: None,
        })
    }

    /// The connectives and constants that the prover takes as they are.
    pub(super) fn language(&self) -> &'a [Connective] {
        self.examiner.target.syntax.takes()
    }

    pub(super) fn kind(&self) -> Kind {
        self.label.kind
    }

    pub(super) fn is_late(&self) -> bool {
        Instant::now() >= self.deadline
    }

    /// Gives the halt, if it was that and not the deadline that ended an experiment.
    pub(super) fn go_on(&self) -> Result<(), Halt> {
        self.halt.clone().map_or(Ok(()), Err)
    }

    /// `None` where the answer could not be a failure of this kind.
    pub(super) fn trial(&mut self, formula: &Formula) -> Result<Option<Trial>, Halt> {
        let Some((chain, seed)) = &self.hardening else {
            let kind = self.label.kind;
            let fits = |trial: &Trial| {
                !kind.is_wrong_answer() || trial.expected.map(Kind::of_contradicting) == Some(kind)
            };
            return Ok(self.examiner.trial(formula)?.ok().filter(fits));
        };
        let question = |formula| Question::new(self.examiner.target, &Arc::new(formula)).ok();
        let hardened = chain.apply(formula, *seed).ok().and_then(question);
        let trial = |(question, source)| Trial {
            question,
            expected: None,
            before: Some(source),
        };
        Ok(hardened.zip(question(formula.clone())).map(trial))
    }

    pub(super) fn is_quarry(&self, hearing: &Hearing) -> bool {
        let signature = &self.label.signature;
        hearing.ruling.kind() == Some(self.label.kind)
            && (signature.is_empty()
                || hearing
                    .label()
                    .is_some_and(|label| label.signature == *signature))
    }

    /// Waiting out the limit for each candidate would spend the budget in a few steps.
    fn patience(&self) -> Duration {
        let timeout = self.examiner.target.table().timeout.0;
        (timeout / 8).max(Duration::from_millis(100)).min(timeout)
    }

    fn ask(&self, trial: &Trial) -> Result<bool, Halt> {
        let limit = match self.examiner.limit(trial) {
            Limit::Full(_) if self.label.kind == Kind::Timeout => Limit::Brief(self.patience()),
            Limit::Full(time) if !self.label.kind.is_limit() => {
                Limit::Brief(time.min(self.patience() + 4 * self.pace))
            }
            limit => limit,
        };
        Ok(self.is_quarry(
            &self
                .examiner
                .hear_for(&self.label, &self.suspect, trial, limit)?,
        ))
    }

    fn experiment(&mut self, formula: &Formula) -> Result<bool, Halt> {
        let full = self.examiner.oracle.budget;
        self.examiner.oracle.budget =
            full.with_steps(CANDIDATE_STEPS.max(100 * formula.size() as u64));
        let trial = self.trial(formula);
        self.examiner.oracle.budget = full;
        let Some(trial) = trial? else {
            return Ok(false);
        };
        let key = Digest::of(trial.question.text.as_bytes()).0;
        if let Some(&answer) = self.answers.get(&key) {
            return Ok(answer);
        }
        let mut fails = true;
        for _ in 0..if self.unsteady { UNSTEADY_ASKS } else { 1 } {
            fails = fails && self.ask(&trial)?;
        }
        if self.answers.len() >= ANSWERS_KEPT {
            self.answers.clear();
        }
        self.answers.insert(key, fails);
        Ok(fails)
    }

    pub(super) fn in_time(&self) -> Result<(), Spent> {
        if self.halt.is_some() || self.is_late() {
            Err(Spent)
        } else {
            Ok(())
        }
    }

    pub(super) fn fails(&mut self, formula: &Formula) -> Result<bool, Spent> {
        self.in_time()?;
        let fails = self.experiment(formula);
        self.noting_halt(fails)
    }

    /// The suspect's answer, right or wrong; `None` if it cannot be asked.
    pub(super) fn answer(&mut self, formula: &Formula) -> Result<Option<Answer>, Spent> {
        self.in_time()?;
        let limit = Limit::Brief(self.patience() + 4 * self.pace);
        let heard = self.examiner.trial(formula).and_then(|trial| {
            trial
                .ok()
                .map(|trial| self.examiner.hear(&self.suspect, &trial, limit))
                .transpose()
        });
        Ok(self
            .noting_halt(heard)?
            .map(|hearing| hearing.outcome.answer))
    }

    fn noting_halt<T>(&mut self, result: Result<T, Halt>) -> Result<T, Spent> {
        result.map_err(|halt| {
            self.halt = Some(halt);
            Spent
        })
    }

    /// Lighter and lighter failing formulas from `start` on, and whether the search came to its end.
    pub(super) fn shrink(
        &mut self,
        start: &Formula,
        search: Search,
        language: &[Connective],
        allowed: impl Fn(&Formula) -> bool,
    ) -> (Vec<Formula>, bool) {
        let mut shrinker = Shrinker::new(start.clone(), language, |formula: &Formula| {
            self.in_time()?;
            Ok(allowed(formula) && self.fails(formula)?)
        });
        let ended = match search {
            Search::Descend => shrinker.descend(),
            Search::Wander => shrinker.wander(start.nodes().len() as u64),
        };
        (shrinker.into_trail(), ended.is_ok())
    }

    /// The formula with tidy names, if it fails with them too. This is worth a moment's overtime.
    pub(super) fn tidied(&mut self, formula: &Formula) -> Formula {
        let overtime = self.deadline.max(Instant::now() + self.patience());
        let deadline = std::mem::replace(&mut self.deadline, overtime);
        let mut shrinker = Shrinker::new(formula.clone(), &[], |formula: &Formula| {
            self.fails(formula)
        });
        let _ = shrinker.tidy_names();
        let tidy = shrinker.into_trail().pop();
        self.deadline = deadline;
        tidy.unwrap_or_else(|| formula.clone())
    }

    /// Makes a formula the finding's own, if it fails alone in a fresh process under the usual
    /// limit and, for a wrong answer, the kernel agrees.
    pub(super) fn confirm(
        &mut self,
        finding: &mut Finding,
        formula: &Formula,
    ) -> Result<bool, Halt> {
        let Some(trial) = self.trial(formula)? else {
            return Ok(false);
        };
        let examiner = &self.examiner;
        let mut hearing = examiner.hear_for(
            &self.label,
            &examiner.fresh()?,
            &trial,
            examiner.limit(&trial),
        )?;
        hearing.ruling = examiner.checked(&trial, hearing.ruling, Basis::Gold)?;
        let shown = self.is_quarry(&hearing);
        if shown {
            show(self.examiner, finding, &trial, &hearing)?;
        }
        Ok(shown)
    }

    /// Asks a finding's formula over and over. If it ever passes, the finding becomes a flaky one.
    pub(super) fn check_steady(
        &mut self,
        finding: &mut Finding,
        formula: &Formula,
    ) -> Result<(), Halt> {
        let Some(trial) = self.trial(formula)? else {
            return Ok(());
        };
        let (started, mut rate) = (Instant::now(), Rate::default());
        let limit = self.examiner.limit(&trial);
        loop {
            let (tries, time) = if self.unsteady {
                UNSTEADY_CHECK
            } else {
                STEADY_CHECK
            };
            if rate.tries >= tries || rate.tries > 1 && started.elapsed() > time {
                break;
            }
            let hearing = self
                .examiner
                .hear_for(&self.label, &self.suspect, &trial, limit)?;
            // Another way of failing is no sign that it comes and goes.
            let failed = hearing.ruling.kind().is_some();
            rate = Rate {
                failed: rate.failed + u32::from(failed),
                tries: rate.tries + 1,
            };
            self.unsteady |= !failed;
        }
        if rate.failed < rate.tries || !finding.confirmed {
            (finding.label, finding.rate) = (Label::plain(Kind::Flaky), Some(rate));
            (finding.forms, finding.pattern) = (Vec::new(), finding.label.pattern());
        }
        Ok(())
    }
}

/// Makes a failure the one that the finding shows.
pub(super) fn show(
    examiner: &mut Examiner<'_>,
    finding: &mut Finding,
    trial: &Trial,
    hearing: &Hearing,
) -> Result<(), Halt> {
    finding.before = trial.before.iter().map(Question::asked).collect();
    finding.got = hearing.outcome.answer.as_str().to_owned();
    (finding.output, finding.confirmed) = (hearing.excerpt(), true);
    describe(examiner, finding, trial)
}

/// Gives the finding this formula, with the evidence for its verdict.
pub(super) fn describe(
    examiner: &mut Examiner<'_>,
    finding: &mut Finding,
    trial: &Trial,
) -> Result<(), Halt> {
    let (logic, formula) = (examiner.target.table().logic, &trial.question.formula);
    (finding.minimal, finding.size) = (trial.question.asked(), formula.size());
    finding.expected = trial.expected;
    let verdict = match trial.expected {
        None => examiner.oracle.decide(logic, formula)?,
        known => known,
    };
    let upheld =
        verdict.map(|verdict| examiner.oracle.uphold(logic, formula, verdict, Basis::Gold));
    match upheld.transpose()?.flatten() {
        Some(upheld) => {
            (finding.evidence, finding.basis) = (upheld.evidence(), upheld.certified().words())
        }
        None if trial.before.is_none() => (finding.evidence, finding.basis) = Default::default(),
        None => {}
    }
    Ok(())
}

/// A formula of the record, as the prover is asked it.
pub(super) fn stored(examiner: &Examiner<'_>, text: &str) -> Result<Question, Halt> {
    Question::stored(examiner.target, text)
        .map_err(|cause| Halt::BadInput(format!("a stored formula cannot be asked again: {cause}")))
}
