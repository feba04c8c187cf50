//! What triage is given, and what it gives back.

use std::collections::HashSet;
use std::time::Duration;

use crate::config::Kind;
use crate::record::{Finding, Label, Record, Status, Witness};

/// The failures of one prover and kind that have not been examined.
pub(crate) struct Inquiry {
    pub(crate) prover: usize,
    pub(crate) kind: Kind,
    /// Regressions first, and then unlike ones before alike ones.
    pub(super) witnesses: Vec<(Label, Witness)>,
    /// The prover's open findings of this kind.
    pub(super) findings: Vec<Finding>,
    /// Whether it has failed on a case and passed the same case alone.
    pub(super) unsteady: bool,
    /// `None` forbids shrinking.
    pub(crate) budget: Option<Duration>,
}

impl Inquiry {
    /// The provers and kinds that await an inquiry. Wrong answers come last, as they can use all
    /// the time that the others leave.
    pub(crate) fn pending(record: &Record) -> Vec<(usize, Kind)> {
        let mut pending = Vec::new();
        for (prover, tally) in record.tallies.iter().enumerate() {
            let open = tally
                .pools
                .iter()
                .filter(|pool| pool.witnesses().any(|witness| !witness.examined));
            pending.extend(open.map(|pool| (prover, pool.label.kind)));
        }
        pending.sort_by_key(|&(prover, kind)| (kind.is_wrong_answer(), kind, prover));
        pending.dedup();
        pending
    }

    pub(crate) fn new(record: &Record, (prover, kind): (usize, Kind), budget: Duration) -> Inquiry {
        let (name, pools) = (
            &record.description.provers[prover].setup.name,
            &record.tallies[prover].pools,
        );
        let mut witnesses = Vec::new();
        for pool in pools.iter().filter(|pool| pool.label.kind == kind) {
            witnesses.extend(
                pool.unexamined()
                    .into_iter()
                    .map(|witness| (pool.label.clone(), witness.clone())),
            );
        }
        witnesses.sort_by_key(|(label, _)| !label.regressed);
        let open = |finding: &&Finding| {
            finding.prover == *name && finding.label.kind == kind && finding.status != Status::Fixed
        };
        Inquiry {
            prover,
            kind,
            witnesses,
            findings: record.findings.iter().filter(open).cloned().collect(),
            unsteady: pools.iter().any(|pool| pool.label.kind == Kind::Flaky),
            budget: record.description.shrink.then_some(budget),
        }
    }

    /// The texts of its witnesses.
    pub(crate) fn seen(&self) -> HashSet<String> {
        self.witnesses
            .iter()
            .map(|(_, witness)| witness.row.sent.clone())
            .collect()
    }
}

/// A finding that has yet to be compared with the others.
pub(crate) struct Group {
    pub(super) finding: Finding,
    /// The baseline failed in this way too, though it made no finding of it.
    pub(super) familiar: bool,
}

#[derive(Default)]
pub(crate) struct Sorted {
    pub(crate) groups: Vec<Group>,
    /// The witnesses that there was no time for, and that call for no group's rules.
    pub(crate) unsorted: u64,
}
