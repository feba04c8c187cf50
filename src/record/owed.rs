//! A case that was cut short before its time limit, and is owed another try.

use serde::{Deserialize, Serialize};

/// How hard a formula is for the textbook calculus. The easiest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Difficulty {
    /// The logic is PSPACE-complete, so every prover is slow on some formulas. Being slow on a
    /// hard one is nothing to explain.
    pub(crate) hard: bool,
    pub(crate) size: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Debt {
    pub(crate) stream: usize,
    pub(crate) turn: u64,
    pub(crate) difficulty: Difficulty,
    /// The longest limit that it has had.
    pub(crate) had_millis: u64,
    /// In native syntax, if it is short. A retry makes the case again from its stream.
    pub(crate) formula: String,
}

impl Debt {
    pub(crate) const FORMULA_BYTES: usize = 300;

    /// So many are kept for each prover. Beyond that, the hardest is written off.
    pub(super) const KEPT: usize = if cfg!(test) { 50 } else { 5000 };
}
