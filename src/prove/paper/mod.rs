//! The provers of the paper.

pub(super) const PROVERS: &[super::Entry] = &[];
