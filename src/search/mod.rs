//! Which case comes next: from the campaign's streams, from a baseline's, or one that is owed.

mod agenda;
mod passed;
mod schedule;
mod source;
mod strategies;
mod streams;

pub(crate) use agenda::{Agenda, Assignment, Stage};
pub(crate) use passed::Passed;
pub(crate) use schedule::Batch;
pub(crate) use source::{Draw, Drawn, Feed};
pub(crate) use streams::{Stream, Streams};
