//! What the workers of one phase are given. Only the feeds change.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::Plan;
use crate::config::Kind;
use crate::halt::Halt;
use crate::judge::Case;
use crate::search::Feed;
use crate::suspect::Suspect;
use crate::triage::{Examiner, Provenance};

pub(super) struct Job {
    pub(super) plan: Arc<Plan>,
    /// By prover, then by stream.
    pub(super) feeds: Vec<Vec<Mutex<Feed>>>,
    pub(super) deadline: Option<Instant>,
    pub(super) stop: Arc<AtomicBool>,
}

impl Job {
    pub(super) fn examiner(&self, prover: usize) -> Examiner<'_> {
        Examiner::with_oracle(&self.plan.targets[prover], self.plan.oracle(), &self.stop)
    }

    /// A suspect for the search. Failures are confirmed on the prover as it is, never watched.
    pub(super) fn searcher(&self, prover: usize) -> Result<Suspect, Halt> {
        let watched = self.plan.watches.get(&prover).map(|watch| &watch.launch);
        Ok(Suspect::new(
            watched.unwrap_or(&self.plan.targets[prover].launch),
        )?)
    }

    pub(super) fn is_past_budget(&self, by: Duration) -> bool {
        self.deadline
            .is_some_and(|deadline| Instant::now() >= deadline + by)
    }

    /// Whether the baseline passed this very case, where that bears on a failure of this kind.
    pub(super) fn passed_before(&self, prover: usize, case: &Case, kind: Kind) -> Option<bool> {
        let (plan, baseline) = (&self.plan, self.plan.baseline.as_ref()?);
        let (setup, stream) = (
            &plan.targets[prover].launch.setup,
            &plan.streams.all[case.stream],
        );
        let index = plan.shard.index(case.turn);
        Some(
            baseline
                .passed
                .contains(&setup.name, stream, plan.description.seed, index)
                && case.trial.expected.is_some()
                && (!kind.is_limit() || baseline.had_limits_within(setup)),
        )
    }

    pub(super) fn provenance(&self, prover: usize, case: &Case, kind: Kind) -> Provenance {
        let stream = &self.plan.streams.all[case.stream];
        Provenance {
            generator: case
                .problem
                .clone()
                .unwrap_or_else(|| stream.name.generator.clone()),
            index: self.plan.shard.index(case.turn),
            seed: stream.seed(self.plan.description.seed),
            hardening: stream.name.hardening.clone(),
            passed_before: self.passed_before(prover, case, kind),
        }
    }
}
