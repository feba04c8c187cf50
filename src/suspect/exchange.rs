//! What a suspect is asked, and what comes of it.

use std::sync::Arc;
use std::time::Duration;

use crate::config::ProverTable;
use crate::formula::Verdict;
use crate::halt::Halt;

/// Ends the first line of the detail, where a process died once it had answered.
pub(crate) const AFTER_VERDICT: &str = ", after its verdict";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Full(Duration),
    /// A try that is expected to run out, and that a driver may end by itself.
    Brief(Duration),
}

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) text: Arc<str>,
    pub(crate) limit: Limit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Verdict(Verdict),
    Unknown,
    Timeout,
    StackOverflow,
    OutOfMemory,
    Crash,
    Garbage,
    /// The suspect had no fair chance, for a reason of ours or the machine's.
    Untested,
}

impl Answer {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Answer::Verdict(verdict) => verdict.as_str(),
            Answer::Unknown => "unknown",
            Answer::Timeout => "timeout",
            Answer::StackOverflow => "stack_overflow",
            Answer::OutOfMemory => "out_of_memory",
            Answer::Crash => "crash",
            Answer::Garbage => "garbage",
            Answer::Untested => "untested",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) answer: Answer,
    pub(crate) detail: String,
    pub(crate) elapsed: Duration,
    /// Resident memory at the last sample; 0 if the process was too quick for one.
    pub(crate) memory_kb: u64,
    /// How many requests the same process had answered before.
    pub(crate) earlier: u64,
}

impl Outcome {
    pub(super) fn untested(why: &str) -> Outcome {
        Outcome {
            answer: Answer::Untested,
            detail: why.to_owned(),
            elapsed: Duration::ZERO,
            memory_kb: 0,
            earlier: 0,
        }
    }
}

/// A prover cannot be started or talked to. It is never a finding.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub(crate) struct SetupError {
    pub(super) message: String,
    /// Whether the fault is ours or the machine's, and not the set-up's.
    pub(crate) ours: bool,
}

impl SetupError {
    pub(crate) fn missing(name: &str, table: &ProverTable, cause: &str) -> SetupError {
        let advice = table
            .install
            .as_deref()
            .unwrap_or("install it, or correct its entry in provers.toml");
        SetupError {
            message: format!("prover {name} is not installed: {cause}; {advice}"),
            ours: false,
        }
    }
}

impl From<SetupError> for Halt {
    fn from(error: SetupError) -> Halt {
        if error.ours {
            Halt::Internal(error.to_string())
        } else {
            Halt::BadInput(error.to_string())
        }
    }
}
