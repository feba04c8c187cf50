//! What an accusation rests on. A wrong answer can be charged only with a [`Certified`] verdict,
//! which only the kernel's word can make.

use serde::{Deserialize, Serialize};

use crate::check::{Checked, Countermodel};
use crate::config::{Kind, Logic};
use crate::formula::Verdict;

/// Where an expected verdict came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Basis {
    Gold,
    Construction,
    StatusHeader,
}

impl Basis {
    pub(crate) fn words(self) -> &'static str {
        match self {
            Basis::Gold => "gold's verdict on the source formula",
            Basis::Construction => "how the source formula was constructed",
            Basis::StatusHeader => "the problem's status header",
        }
    }
}

/// The verdict of the very formula that was sent, with evidence that the kernel has accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Certified {
    verdict: Verdict,
    logic: Logic,
}

impl Certified {
    pub(crate) fn new(checked: &Checked, logic: Logic) -> Certified {
        Certified {
            verdict: checked.verdict(),
            logic,
        }
    }

    pub(crate) fn words(self) -> String {
        let evidence = match self.verdict {
            Verdict::Provable => "proof",
            Verdict::Unprovable => "countermodel",
        };
        let of = match self.logic {
            Logic::Intuitionistic => "the formula sent",
            Logic::Classical => "the double negation of the formula sent",
            Logic::Minimal => "the formula sent, with false as an atom",
        };
        format!("checked {evidence} of {of}")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grounds {
    Checked(Certified),
    /// The formula sent is too hard for evidence within the budget.
    Unchecked(Basis),
}

/// What a prover is charged with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// It gave the other verdict.
    Wrong(Certified),
    SelfDisagreement,
    Crash,
    Garbage,
    StackOverflow,
    OutOfMemory,
    Timeout,
}

impl Fault {
    pub(crate) fn kind(self) -> Kind {
        match self {
            Fault::Wrong(right) => Kind::of_contradicting(right.verdict),
            Fault::SelfDisagreement => Kind::SelfDisagreement,
            Fault::Crash => Kind::Crash,
            Fault::Garbage => Kind::Garbage,
            Fault::StackOverflow => Kind::StackOverflow,
            Fault::OutOfMemory => Kind::OutOfMemory,
            Fault::Timeout => Kind::Timeout,
        }
    }

    /// The `basis` of its row.
    pub(crate) fn basis(self) -> String {
        match self {
            Fault::Wrong(right) => right.words(),
            Fault::SelfDisagreement => {
                "gold cannot decide: it rests on the prover's other answer on the source formula"
                    .to_owned()
            }
            _ => String::new(),
        }
    }
}

/// Checked evidence, in the forms that a bug report needs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Evidence {
    pub(crate) text: Option<String>,
    pub(crate) json: Option<String>,
    pub(crate) dot: Option<String>,
    pub(crate) coq: Option<String>,
    pub(crate) countermodel: Option<Countermodel>,
}
