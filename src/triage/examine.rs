//! The way into triage: for the failures of a run, and for one formula of the user's.

use std::sync::Arc;
use std::time::Duration;

use super::confirm::{self, Provenance};
use super::examiner::Examiner;
use super::inquiry::{Inquiry, Sorted};
use super::known::Known;
use super::{others, wrong};
use crate::config::{Kind, Mode};
use crate::formula::Formula;
use crate::halt::Halt;
use crate::judge::{Case, Ruling};
use crate::record::{Basis, Failure, Finding, Label};

pub(crate) fn examine(
    examiner: &mut Examiner<'_>,
    inquiry: &Inquiry,
    known: Option<&Known>,
) -> Result<Sorted, Halt> {
    if inquiry.kind.is_wrong_answer() {
        wrong::sort(examiner, inquiry, known)
    } else {
        others::sort(examiner, inquiry, known)
    }
}

/// The inner error says why there is nothing to shrink.
pub(crate) fn shrink_one(
    examiner: &mut Examiner<'_>,
    formula: &Formula,
    budget: Duration,
) -> Result<Result<Finding, String>, Halt> {
    let name = examiner.target.name();
    let trial = match examiner.trial(formula)? {
        Ok(trial) => trial,
        Err(reason) => {
            return Ok(Err(format!(
                "{name} cannot be asked this formula: {reason}"
            )));
        }
    };
    let hearing = examiner.hear_out(&examiner.fresh()?, &trial, examiner.limit(&trial))?;
    let answer = hearing.outcome.answer.as_str();
    let fault = match examiner.checked(&trial, hearing.ruling, Basis::Gold)? {
        Ruling::Failed(fault) => fault,
        Ruling::Solved => {
            return Ok(Err(format!(
                "{name} gets this formula right: it is {answer}"
            )));
        }
        Ruling::Undecided => return Ok(Err("gold cannot decide this formula".to_owned())),
        Ruling::Disputed(_) => {
            return Ok(Err(format!(
                "{name} disagrees with gold, but the formula is too hard for checked evidence"
            )));
        }
        _ => {
            return Ok(Err(format!(
                "{name} gives no verdict on this formula ({answer}), which is no failure"
            )));
        }
    };
    let kind = fault.kind();
    if matches!(kind, Kind::Crash | Kind::Garbage) && examiner.target.table().mode == Mode::Oneshot
    {
        examiner.vet()?;
    }
    let source = Arc::new(formula.clone());
    let case = Case {
        stream: 0,
        turn: 0,
        problem: None,
        hardened: Arc::clone(&source),
        source,
        basis: Basis::Gold,
        trial,
    };
    let witness = confirm::witness(examiner, (&case, &Provenance::default()), &hearing, true);
    let failure = Failure::new(
        fault,
        hearing.label().unwrap_or(Label::plain(kind)),
        witness,
    );
    let inquiry = Inquiry {
        prover: 0,
        kind,
        witnesses: vec![failure.into_parts()],
        findings: Vec::new(),
        unsteady: false,
        budget: Some(budget),
    };
    let first = examine(examiner, &inquiry, None)?.groups.into_iter().next();
    Ok(first
        .map(|group| group.finding)
        .ok_or_else(|| "it did not fail again".to_owned()))
}
