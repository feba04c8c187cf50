//! A case: a source formula, hardened and put into one prover's words.

use std::borrow::Cow;
use std::sync::Arc;

use super::Target;
use super::oracle::Basis;
use super::source::Drawn;
use crate::formula::{Formula, Verdict};
use crate::suspect::{Limit, Request};
use crate::transform::Chain;

/// A formula as a prover is asked it.
#[derive(Clone)]
pub(super) struct Question {
    /// With only the prover's connectives, and under the names that it sees.
    pub(super) formula: Arc<Formula>,
    pub(super) text: Arc<str>,
}

impl Question {
    /// The error says why the prover cannot be asked this formula.
    pub(super) fn new(target: &Target, formula: &Arc<Formula>) -> Result<Question, String> {
        let formula = match target
            .syntax
            .adapt(formula)
            .map_err(|error| error.to_string())?
        {
            Cow::Borrowed(_) => Arc::clone(formula),
            Cow::Owned(adapted) => Arc::new(adapted),
        };
        Ok(Question {
            text: target.syntax.render(&formula).into(),
            formula,
        })
    }

    /// The question for a formula that was stored as text.
    pub(super) fn stored(target: &Target, text: &str) -> Result<Question, String> {
        Question::new(
            target,
            &Arc::new(text.parse::<Formula>().map_err(|error| error.to_string())?),
        )
    }

    pub(super) fn request(&self, limit: Limit) -> Request {
        Request {
            text: Arc::clone(&self.text),
            limit,
        }
    }
}

/// What is put to a prover, and the verdict that it should give.
#[derive(Clone)]
pub(super) struct Trial {
    pub(super) question: Question,
    pub(super) expected: Option<Verdict>,
    /// Where gold cannot decide: the source formula, which is asked first.
    pub(super) before: Option<Question>,
}

#[derive(Clone)]
pub(super) struct Case {
    pub(super) stream: usize,
    pub(super) turn: u64,
    pub(super) problem: Option<String>,
    pub(super) source: Arc<Formula>,
    pub(super) hardened: Arc<Formula>,
    pub(super) basis: Basis,
    pub(super) trial: Trial,
}

/// The seed of a case's hardening. It depends on nothing but the case.
pub(super) fn hardening_seed(seed: u64, index: u64) -> u64 {
    seed.wrapping_add(index.wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl Case {
    /// The error says why the case is skipped.
    pub(super) fn new(
        target: &Target,
        (stream, turn): (usize, u64),
        drawn: Drawn,
        known: Option<(Verdict, Basis)>,
        (chain, seed): (&Chain, u64),
    ) -> Result<Case, String> {
        let source = Arc::new(drawn.formula);
        let expected = known.map(|(verdict, _)| verdict);
        let (mut hardened, mut before) = (Arc::clone(&source), None);
        if !chain.is_none() {
            hardened = Arc::new(
                chain
                    .apply_knowing(&source, expected, seed)
                    .map_err(|error| error.to_string())?,
            );
            before = expected
                .is_none()
                .then(|| Question::new(target, &source).ok())
                .flatten();
        }
        let trial = Trial {
            question: Question::new(target, &hardened)?,
            expected,
            before,
        };
        let basis = known.map_or(Basis::Gold, |(_, basis)| basis);
        Ok(Case {
            stream,
            turn,
            problem: drawn.problem,
            source,
            hardened,
            basis,
            trial,
        })
    }
}
