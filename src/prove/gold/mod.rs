//! The gold prover and its routes.

pub(super) const PROVERS: &[super::Entry] = &[];
