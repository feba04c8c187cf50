//! Runs a campaign's stages in order: replay the baseline, search, triage.
//!
//! Workers do the work and send events to the one owner of the record, who says what comes next.

mod baseline;
mod ending;
mod job;
mod line;
mod owner;
mod pipeline;
mod plan;
mod stages;
mod worker;

pub(crate) use baseline::Baseline;
pub(crate) use line::{Notice, Phase, Pulse};
pub(crate) use plan::{DEFAULT_SHRINK_BUDGET, Plan};
pub(crate) use stages::{Finished, run};
