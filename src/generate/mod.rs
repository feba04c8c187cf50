//! Exhaustive and random streams of formulas.
