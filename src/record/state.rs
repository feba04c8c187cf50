//! All that a run has learnt so far. It is stored as `state.json`, and every report is made from it.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{
    Coverage, Debt, Description, Ended, Ending, Event, Finding, Origin, Passes, Progress, Row,
    Shard, Status, Tally, Tested,
};

/// The version of the results folder's formats.
pub(super) const FORMAT: u32 = 2;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) format: u32,
    /// The version of proverfuzz.
    pub(crate) version: String,
    pub(crate) started: String,
    pub(crate) origin: Origin,
    pub(crate) description: Description,
    pub(crate) shard: Shard,
    /// Whether the search reached its end or its budget, and its failures were examined.
    pub(crate) complete: bool,
    pub(crate) baseline_replayed: bool,
    pub(crate) search_seconds: f64,
    /// In the order of `description.provers`.
    pub(crate) tallies: Vec<Tally>,
    pub(crate) findings: Vec<Finding>,
    /// The provers of carried findings that took no part in this run.
    pub(crate) absent: Vec<Tested>,
    /// For each prover, passes of earlier nights. They hold for as long as it has no new finding.
    #[serde(default)]
    pub(crate) heritage: BTreeMap<String, Vec<Passes>>,
    /// What to know of the comparison with the baseline.
    #[serde(default)]
    pub(crate) caveats: Vec<String>,
    pub(crate) bad_files: Vec<String>,
    /// Status headers that gold contradicts.
    pub(crate) clashes: BTreeSet<String>,
}

impl Record {
    pub(crate) fn new(origin: Origin, description: Description, shard: Shard) -> Record {
        let tally = Tally {
            streams: vec![Progress::default(); description.streams.len()],
            ..Tally::default()
        };
        Record {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            started: format!("{:.0}", jiff::Timestamp::now()),
            origin,
            tallies: vec![tally; description.provers.len()],
            description,
            shard,
            complete: false,
            baseline_replayed: false,
            search_seconds: 0.0,
            findings: Vec::new(),
            absent: Vec::new(),
            heritage: BTreeMap::new(),
            caveats: Vec::new(),
            bad_files: Vec::new(),
            clashes: BTreeSet::new(),
        }
    }

    /// Gives the row that the event adds to `failures.csv`, if any.
    pub(crate) fn apply(&mut self, event: Event) -> Option<Row> {
        match event {
            Event::Began { bad_files, caveats } => {
                (self.complete, self.bad_files, self.caveats) = (false, bad_files, caveats);
                self.findings.retain(|finding| !finding.provisional);
            }
            Event::Replayed {
                findings,
                absent,
                heritage,
            } => {
                (self.findings, self.absent, self.heritage) = (findings, absent, heritage);
                self.baseline_replayed = true;
            }
            Event::Ended(ended) => return self.enter(ended),
            Event::RanDry {
                prover,
                stream,
                length,
            } => {
                self.tallies[prover].streams[stream]
                    .length
                    .get_or_insert(length);
            }
            Event::Searched(seconds) => self.search_seconds = seconds,
            Event::Examined {
                prover,
                kind,
                seen,
                unsorted,
                findings,
            } => {
                let tally = &mut self.tallies[prover];
                tally.unsorted += unsorted;
                for pool in tally
                    .pools
                    .iter_mut()
                    .filter(|pool| pool.label.kind == kind)
                {
                    pool.mark_examined(|witness| seen.contains(&witness.row.sent));
                }
                let name = &self.description.provers[prover].setup.name;
                self.findings.retain(|finding| finding.prover != *name);
                self.findings.extend(findings);
            }
            Event::Covered { prover, coverage } => {
                Coverage::join(&mut self.tallies[prover].coverage, coverage);
            }
            Event::Stopped { complete } => {
                self.complete = complete;
                self.add_provisional_findings();
            }
        }
        None
    }

    /// A case ends once. Only one that is owed can end again.
    fn enter(&mut self, ended: Ended) -> Option<Row> {
        let Ended {
            prover,
            stream,
            turn,
            ending,
            theorem,
            size,
            elapsed,
            seconds,
        } = ended;
        let tally = &mut self.tallies[prover];
        if !tally.streams[stream].done.contains(turn) {
            tally.streams[stream].done.turns.insert(turn);
            tally.streams[stream].seconds += seconds;
        } else if tally.reopen(stream, turn) {
            tally.retry_seconds += seconds;
        } else {
            return None;
        }
        let progress = &mut tally.streams[stream];
        let limit = self.description.provers[prover].setup.table.timeout.0;
        if !matches!(ending, Ending::Solved) || 4 * elapsed > limit {
            progress.note_trouble(self.shard.index(turn));
        }
        let counts = &mut progress.counts;
        counts.tested += u64::from(!matches!(ending, Ending::Skipped(_) | Ending::Clash(_)));
        counts.theorems_settled +=
            u64::from(theorem && matches!(ending, Ending::Solved | Ending::Failed(_)));
        match ending {
            Ending::Solved => {
                counts.solved += 1;
                tally.timing.solved(size, elapsed);
            }
            Ending::Consistent => counts.consistent += 1,
            Ending::Undecided => counts.undecided += 1,
            Ending::Disputed(dispute) => {
                counts.undecided += 1;
                counts.disputed += 1;
                tally.note_dispute(*dispute);
            }
            Ending::Unknown {
                easy,
                solved_before,
            } => {
                counts.unknown += 1;
                counts.newly_unknown += u64::from(solved_before);
                counts.plain_theorems_unknown += u64::from(easy && theorem);
            }
            Ending::Unanswered => counts.unanswered += 1,
            Ending::Skipped(reason) => {
                counts.skipped += 1;
                progress.skip_reason.get_or_insert(reason);
            }
            Ending::Clash(message) => {
                counts.skipped += 1;
                progress
                    .skip_reason
                    .get_or_insert_with(|| "its status header is wrong".to_owned());
                self.clashes.insert(message);
            }
            Ending::CutShort {
                difficulty,
                had,
                formula,
            } => {
                counts.postponed += 1;
                let had_millis = had.as_millis() as u64;
                tally.owe(Debt {
                    stream,
                    turn,
                    difficulty,
                    had_millis,
                    formula,
                });
            }
            Ending::Failed(failure) => {
                let (label, witness) = failure.into_parts();
                *counts.failures.entry(label.kind).or_default() += 1;
                tally
                    .first_failure_seconds
                    .entry(label.kind)
                    .or_insert(self.search_seconds);
                let admitted = tally.admit(&witness.row, self.description.max_rows);
                let row = admitted.then(|| witness.row.clone());
                tally.classify(label, 1, [witness]);
                return row;
            }
        }
        None
    }

    /// Lets the best witness stand for each class that has no finding yet.
    fn add_provisional_findings(&mut self) {
        for (tested, tally) in self.description.provers.iter().zip(&self.tallies) {
            for pool in &tally.pools {
                let Some(witness) = pool.unexamined().into_iter().next() else {
                    continue;
                };
                let mut finding = Finding::unexamined(&pool.label, witness);
                let covers = |other: &Finding| {
                    other.prover == finding.prover
                        && other.label.is_like(&pool.label)
                        && other.status != Status::Fixed
                        && !(pool.label.regressed && other.carried)
                };
                if !self.findings.iter().any(covers) {
                    if tested.setup.table.expected.contains(&pool.label.kind) {
                        finding.status = Status::Expected;
                    }
                    finding.provisional = true;
                    self.findings.push(finding);
                }
            }
        }
    }

    /// Whether the parts of a record that was read back fit together.
    pub(super) fn is_coherent(&self) -> bool {
        let Description {
            provers, streams, ..
        } = &self.description;
        // An id names a folder, and must not lead out of `findings`.
        let harmless =
            |id: &str| id.starts_with(char::is_alphanumeric) && !id.contains(['/', '\0']);
        let whole = |tally: &Tally| tally.streams.len() == streams.len() && tally.is_plausible();
        self.tallies.len() == provers.len()
            && self.tallies.iter().all(whole)
            && (0.0..1e12).contains(&self.search_seconds)
            && provers
                .iter()
                .chain(&self.absent)
                .all(|prover| !prover.setup.table.command.is_empty())
            && self.findings.iter().all(|finding| harmless(&finding.id))
    }

    pub(crate) fn provers(&self) -> impl Iterator<Item = (&Tested, &Tally)> {
        self.description.provers.iter().zip(&self.tallies)
    }

    pub(crate) fn prover(&self, name: &str) -> Option<(&Tested, &Tally)> {
        self.provers().find(|(prover, _)| prover.setup.name == name)
    }

    pub(crate) fn setup_of(&self, name: &str) -> Option<&Tested> {
        self.description
            .provers
            .iter()
            .chain(&self.absent)
            .find(|prover| prover.setup.name == name)
    }

    /// The findings, those that need attention first: slow is not wrong, so limits come late.
    pub(crate) fn sorted_findings(&self) -> Vec<&Finding> {
        let mut findings: Vec<&Finding> = self.findings.iter().collect();
        findings.sort_by_key(|finding| {
            let (fixed, kind) = (finding.status == Status::Fixed, finding.label.kind);
            (
                fixed,
                kind.is_limit(),
                finding.status,
                kind,
                &finding.prover,
                finding.size,
            )
        });
        findings
    }

    pub(crate) fn count(&self, status: Status) -> usize {
        self.findings
            .iter()
            .filter(|finding| finding.status == status)
            .count()
    }
}
