//! A case: a source formula, hardened and put into one prover's words.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Expectation, Oracle, Target};
use crate::config::Logic;
use crate::formula::{Formula, Verdict};
use crate::halt::Halt;
use crate::record::{Asked, Basis, Ending};
use crate::search::Drawn;
use crate::suspect::{Limit, Request};
use crate::transform::Chain;

/// A formula as a prover is asked it.
#[derive(Clone)]
pub(crate) struct Question {
    /// With only the prover's connectives, and under the names that it sees.
    pub(crate) formula: Arc<Formula>,
    pub(crate) text: Arc<str>,
}

impl Question {
    /// The error says why the prover cannot be asked this formula.
    pub(crate) fn new(target: &Target, formula: &Arc<Formula>) -> Result<Question, String> {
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
    pub(crate) fn stored(target: &Target, text: &str) -> Result<Question, String> {
        Question::new(
            target,
            &Arc::new(text.parse::<Formula>().map_err(|error| error.to_string())?),
        )
    }

    pub(crate) fn asked(&self) -> Asked {
        Asked {
            formula: self.formula.to_string(),
            sent: self.text.to_string(),
        }
    }

    pub(crate) fn request(&self, limit: Limit) -> Request {
        Request {
            text: Arc::clone(&self.text),
            limit,
        }
    }
}

/// What is put to a prover, and the verdict that it should give.
#[derive(Clone)]
pub(crate) struct Trial {
    pub(crate) question: Question,
    pub(crate) expected: Option<Verdict>,
    /// Where gold cannot decide: the source formula, which is asked first.
    pub(crate) before: Option<Question>,
}

impl Trial {
    pub(crate) fn requests(&self, limit: Limit) -> impl Iterator<Item = Request> {
        self.before
            .iter()
            .chain([&self.question])
            .map(move |question| question.request(limit))
    }
}

#[derive(Clone)]
pub(crate) struct Case {
    pub(crate) stream: usize,
    pub(crate) turn: u64,
    pub(crate) problem: Option<String>,
    pub(crate) source: Arc<Formula>,
    pub(crate) hardened: Arc<Formula>,
    pub(crate) basis: Basis,
    pub(crate) trial: Trial,
}

/// The seed of a case's hardening. It depends on nothing but the case.
pub(crate) fn hardening_seed(seed: u64, index: u64) -> u64 {
    seed.wrapping_add(index.wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl Case {
    /// The inner error is how the case ends without being sent.
    pub(crate) fn new(
        target: &Target,
        oracle: &mut Oracle,
        (stream, turn): (usize, u64),
        drawn: Drawn,
        (chain, seed): (&Chain, u64),
    ) -> Result<Result<Case, Ending>, Halt> {
        let logic = target.table().logic;
        // Hardeners and rewritten connectives keep only the other two logics' verdicts.
        let inherits = logic != Logic::Minimal;
        let (mut expected, basis) =
            match inherits.then(|| oracle.expect(logic, &drawn)).transpose()? {
                Some(Expectation::Known(verdict, basis)) => (Some(verdict), basis),
                Some(Expectation::Clash(message)) => return Ok(Err(Ending::Clash(message))),
                Some(Expectation::Undecided) | None => (None, Basis::Gold),
            };
        let source = Arc::new(drawn.formula);
        let (mut hardened, mut before) = (Arc::clone(&source), None);
        if !chain.is_none() {
            hardened = match chain.apply_knowing(&source, expected, seed) {
                Ok(hardened) => Arc::new(hardened),
                Err(error) => return Ok(Err(Ending::Skipped(error.to_string()))),
            };
            if inherits && expected.is_none() {
                before = Question::new(target, &source).ok();
            }
        }
        let question = match Question::new(target, &hardened) {
            Ok(question) => question,
            Err(reason) => return Ok(Err(Ending::Skipped(reason))),
        };
        if !inherits {
            expected = oracle.decide(logic, &question.formula)?;
        }
        let trial = Trial {
            question,
            expected,
            before,
        };
        Ok(Ok(Case {
            stream,
            turn,
            problem: drawn.problem,
            source,
            hardened,
            basis,
            trial,
        }))
    }
}
