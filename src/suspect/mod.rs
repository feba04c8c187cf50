//! Starting, feeding, limiting and killing a prover's processes.
//!
//! This module reports what happened and judges nothing. Each [`Suspect`] has a thread with a
//! tokio runtime of its own, so its pipes are drained and its limits watched whatever the
//! caller is busy with.

mod bundle;
mod clock;
mod exchange;
mod exhaustion;
mod habits;
mod handle;
mod keeper;
pub(crate) mod launch;
mod link;
mod oneshot;
mod output;
mod process;
pub(crate) mod reply;
mod session;
mod system;
mod version;

pub(crate) use exchange::{AFTER_VERDICT, Answer, Limit, Outcome, Request, SetupError};
pub(crate) use habits::PLAINEST;
pub(crate) use handle::Suspect;
pub(crate) use keeper::{ADAPTERS, Keeper};
pub(crate) use launch::Launch;
