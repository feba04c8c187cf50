//! Formulas with their right verdict, and whether an answer shows the finding's symptom.

use std::collections::HashSet;
use std::sync::Arc;

use crate::config::{Kind, Logic, Setup};
use crate::formula::{Formula, Syntax, Verdict};
use crate::halt::Halt;
use crate::judge::{Oracle, judge};
use crate::prove::Prover;
use crate::suspect::{Answer, Outcome};

#[derive(Clone)]
pub(super) struct Case {
    pub(super) formula: Arc<Formula>,
    pub(super) text: Arc<str>,
    pub(super) expected: Verdict,
    /// What the prover as written spent on it; 0 until that is known.
    pub(super) steps: u64,
    /// Whether it was made by changing a failure.
    pub(super) near: bool,
}

/// Makes cases for one prover.
pub(super) struct Cases {
    pub(super) syntax: Syntax,
    logic: Logic,
    oracle: Oracle,
    seen: HashSet<Arc<str>>,
}

impl Cases {
    const GOLD_STEPS: u64 = 5_000_000;

    pub(super) fn new(setup: &Setup) -> Result<Cases, Halt> {
        Ok(Cases {
            syntax: setup.syntax().map_err(Halt::BadInput)?,
            logic: setup.table.logic,
            oracle: Oracle::new(Prover::gold(), Self::GOLD_STEPS),
            seen: HashSet::new(),
        })
    }

    /// None if the prover cannot take the formula, or gold cannot decide it.
    pub(super) fn of(&mut self, formula: &Formula) -> Option<Case> {
        let formula = self.syntax.adapt(formula).ok()?.into_owned();
        Some(Case {
            expected: self.oracle.decide(self.logic, &formula).ok()??,
            text: self.syntax.render(&formula).into(),
            formula: Arc::new(formula),
            steps: 0,
            near: false,
        })
    }

    /// As [`Cases::of`], but never the same case twice.
    pub(super) fn unseen(&mut self, formula: &Formula) -> Option<Case> {
        self.of(formula)
            .filter(|case| self.seen.insert(Arc::clone(&case.text)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symptom {
    /// The other verdict, where this one is right.
    Denies(Verdict),
    Crashes,
    Hangs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Passes,
    /// With the finding's symptom.
    Fails,
    /// It fails in another way, or gives up, and so says nothing.
    Other,
}

impl Symptom {
    /// None for a kind that no single answer shows.
    pub(super) fn of(kind: Kind) -> Option<Symptom> {
        Some(match kind {
            Kind::WrongFailure => Symptom::Denies(Verdict::Provable),
            Kind::WrongSuccess => Symptom::Denies(Verdict::Unprovable),
            Kind::Crash | Kind::Garbage => Symptom::Crashes,
            Kind::Timeout | Kind::StackOverflow | Kind::OutOfMemory => Symptom::Hangs,
            _ => return None,
        })
    }

    /// The symptom that an answer shows, if any.
    pub(super) fn shown(setup: &Setup, case: &Case, outcome: &Outcome) -> Option<Symptom> {
        let ruling = judge(&setup.table, Some(case.expected), outcome.answer, None);
        Symptom::of(ruling.kind()?)
    }

    pub(super) fn fate(self, setup: &Setup, case: &Case, outcome: &Outcome) -> Fate {
        if outcome.answer == Answer::Verdict(case.expected) {
            Fate::Passes
        } else if Symptom::shown(setup, case, outcome) == Some(self) {
            Fate::Fails
        } else {
            Fate::Other
        }
    }
}
