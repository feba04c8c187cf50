//! An earlier run, against which this one is judged.

use std::collections::HashSet;

use super::case::{Case, hardening_seed};
use super::source::Source;
use super::{Finding, Halt, Plan, Record, Row, Status, Tested};
use crate::config::Kind;
use crate::digest::Digest;

pub(crate) struct Baseline {
    record: Record,
    /// The [`fingerprint`] of each of its rows.
    failures: HashSet<u64>,
}

fn fingerprint(prover: &str, kind: Kind, formula: &str) -> u64 {
    Digest::of(format!("{prover} {kind} {formula}").as_bytes()).0
}

impl Baseline {
    pub(crate) fn new(
        record: Record,
        rows: impl Iterator<Item = Result<Row, Halt>>,
    ) -> Result<Baseline, Halt> {
        let failures = rows
            .map(|row| row.map(|row| fingerprint(&row.prover, row.kind, &row.formula)))
            .collect::<Result<_, _>>()?;
        Ok(Baseline { record, failures })
    }

    /// Whether the baseline failed alike on the finding's formula, before or after shrinking.
    pub(super) fn failed(&self, finding: &Finding) -> bool {
        [&finding.origin.formula, &finding.minimal.formula]
            .map(|formula| fingerprint(&finding.prover, finding.label.kind, formula))
            .iter()
            .any(|print| self.failures.contains(print))
    }

    pub(crate) fn name(&self) -> String {
        format!(
            "the run of {} with seed {}",
            self.record.started, self.record.description.seed
        )
    }

    pub(super) fn setup_of(&self, name: &str) -> Option<&Tested> {
        self.record.setup_of(name)
    }

    /// The findings that were still open, as they carry forward.
    pub(super) fn open_findings(&self) -> impl Iterator<Item = Finding> {
        let open = self
            .record
            .findings
            .iter()
            .filter(|finding| finding.status != Status::Fixed);
        open.cloned().map(|mut finding| {
            // Tonight it is no longer news that the baseline's own baseline passed these cases.
            finding.label.regressed = false;
            Finding {
                carried: true,
                provisional: false,
                familiar: false,
                ..finding
            }
        })
    }

    /// Whether the baseline answered this very case rightly and quickly, under limits no wider.
    pub(super) fn passed(&self, plan: &Plan, prover: usize, case: &Case) -> bool {
        let old = &self.record;
        let (target, name) = (
            &plan.targets[prover],
            &plan.description.streams[case.stream],
        );
        let Some((then, tally)) = old.prover(target.name()) else {
            return false;
        };
        let same_stream = |other: &super::StreamName| {
            other.hardening == name.hardening
                && other.content == name.content
                && (name.content.is_some() || other.generator == name.generator)
        };
        let Some(progress) = old
            .description
            .streams
            .iter()
            .position(same_stream)
            .map(|place| &tally.streams[place])
        else {
            return false;
        };
        let index = plan.shard.index(case.turn);
        let (then, now) = (&then.setup.table, target.table());
        old.shard
            .turn(index)
            .is_some_and(|turn| progress.done.contains(turn))
            && progress.listed_below.is_none_or(|bound| index < bound)
            && !progress.troubled.contains(&index)
            && then.timeout.0 <= now.timeout.0
            && then.memory.0 <= now.memory.0
            && self.had_same_formula(plan, case, index)
    }

    fn had_same_formula(&self, plan: &Plan, case: &Case, index: u64) -> bool {
        let (stream, seed) = (&plan.streams[case.stream], self.record.description.seed);
        let seedless_source =
            !matches!(&stream.source, Source::Generator(spec) if !spec.is_exhaustive());
        let hardened_then = || {
            stream.chain.apply_knowing(
                &case.source,
                case.trial.expected,
                hardening_seed(seed, index),
            )
        };
        seed == plan.description.seed
            || seedless_source && hardened_then().is_ok_and(|formula| formula == *case.hardened)
    }
}
