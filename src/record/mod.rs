//! The nouns of a campaign, its state, and the folder that stores it.
//!
//! A [`Record`] changes only by applying an [`Event`]. All that a run still owes is in it, so any
//! copy is a checkpoint, and stopping, resuming and merging need no cases of their own.

mod blame;
mod counts;
mod coverage;
mod description;
mod event;
mod failure;
mod finding;
mod folder;
mod grounds;
pub(crate) mod merge;
mod migrate;
mod owed;
mod pool;
mod progress;
mod ranges;
mod rows;
mod rules;
mod shard;
mod state;
mod stored;
mod tally;
#[cfg(test)]
mod tests;
mod timing;

pub(crate) use blame::{Blame, Place, Repair, Verified};
pub(crate) use counts::Counts;
pub(crate) use coverage::{Coverage, Spot};
pub(crate) use description::{Description, Origin, StreamName, Tested};
pub(crate) use event::{Ended, Ending, Event};
pub(crate) use failure::{Dispute, Failure, Label, Row, Witness};
pub(crate) use finding::{Asked, Finding, LongerTry, Rate, Status};
pub(crate) use folder::{Folder, cannot_write, replace};
pub(crate) use grounds::{Basis, Certified, Evidence, Fault, Grounds};
pub(crate) use owed::{Debt, Difficulty};
pub(crate) use progress::{Done, Passes, Progress};
pub(crate) use rows::guarded;
pub(crate) use rules::Rules;
pub(crate) use shard::Shard;
pub(crate) use state::Record;
pub(crate) use stored::Stored;
#[cfg(any(test, fuzzing))]
pub(crate) use stored::parse_record;
pub(crate) use tally::Tally;
pub(crate) use timing::Timing;
