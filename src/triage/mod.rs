//! From failures to findings: confirming, shrinking and grouping them by experiment, and then
//! comparing the groups with what is known.

mod compare;
mod confirm;
mod examine;
mod examiner;
mod group;
mod history;
mod inquiry;
mod known;
mod lab;
mod others;
mod reduce;
mod replay;
mod unfold;
mod wrong;

pub(crate) use compare::file;
pub(crate) use confirm::{Confirmer, Provenance};
pub(crate) use examine::{examine, shrink_one};
pub(crate) use examiner::{Examiner, Hearing};
pub(crate) use inquiry::{Inquiry, Sorted};
pub(crate) use known::Known;
pub(crate) use replay::{carry, replay};
