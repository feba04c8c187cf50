//! A failing case, and a case on which nobody can be accused.

use serde::{Deserialize, Serialize};

use super::{Basis, Fault, Rules};
use crate::config::Kind;
use crate::formula::Verdict;

/// A failing case: a row of `failures.csv`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Row {
    pub(crate) prover: String,
    pub(crate) kind: Kind,
    pub(crate) expected: Option<Verdict>,
    pub(crate) got: String,
    pub(crate) generator: String,
    pub(crate) case: u64,
    pub(crate) seed: u64,
    pub(crate) hardening: String,
    pub(crate) source: String,
    pub(crate) formula: String,
    pub(crate) sent: String,
    pub(crate) millis: u64,
    pub(crate) memory_kb: u64,
    pub(crate) detail: String,
    /// What the accusation of a wrong answer rests on.
    pub(crate) basis: String,
    /// Whether this very case failed again, alone in a fresh process.
    pub(crate) confirmed: bool,
}

/// What the failures of one class share, beside their prover.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Label {
    pub(crate) kind: Kind,
    /// A crash's message and place.
    pub(crate) signature: String,
    /// The baseline answered these very cases rightly and quickly.
    pub(crate) regressed: bool,
    /// Timeouts of formulas that take about as long as the limit.
    pub(crate) marginal: bool,
}

impl Label {
    pub(crate) fn plain(kind: Kind) -> Label {
        Label {
            kind,
            signature: String::new(),
            regressed: false,
            marginal: false,
        }
    }

    /// What failures under this label share. Wrong answers are told by their rules instead.
    pub(crate) fn pattern(&self) -> String {
        match self.kind {
            Kind::Flaky => "its failures come and go".to_owned(),
            _ if self.signature.is_empty() => format!("its failures end in {}", self.kind),
            _ => format!("its failures end with {}", self.signature),
        }
    }

    /// Whether the two differ at most in how the baseline fared on their cases.
    pub(crate) fn is_like(&self, other: &Label) -> bool {
        (self.kind, &self.signature, self.marginal)
            == (other.kind, &other.signature, other.marginal)
    }
}

/// A failure that is kept for triage.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Witness {
    pub(crate) row: Row,
    /// Of the formula that was sent.
    pub(crate) size: usize,
    pub(crate) rules: Rules,
    /// For a flaky failure: what the same process was asked before, in native syntax.
    pub(crate) history: Vec<String>,
    pub(crate) examined: bool,
}

/// A witness under its label. Making one takes a [`Fault`].
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    label: Label,
    witness: Witness,
}

impl Failure {
    /// `label` is the fault's own, or else says that it did not repeat.
    pub(crate) fn new(fault: Fault, mut label: Label, mut witness: Witness) -> Failure {
        if label.kind != Kind::Flaky {
            label.kind = fault.kind();
        }
        (witness.row.kind, witness.row.basis) = (label.kind, fault.basis());
        Failure { label, witness }
    }

    pub(crate) fn into_parts(self) -> (Label, Witness) {
        (self.label, self.witness)
    }
}

/// An answer against a verdict that could not be checked. Either side may be wrong.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Dispute {
    pub(crate) generator: String,
    pub(crate) case: u64,
    pub(crate) seed: u64,
    pub(crate) hardening: String,
    pub(crate) got: Verdict,
    pub(crate) basis: Basis,
}
