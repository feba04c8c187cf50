//! All that a run has learnt so far. It is stored as `state.json`, and every report is made from it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::judge::Ruling;
use super::{
    Class, Description, Finding, Label, Ranges, Row, Shard, Status, Tested, Timing, Witness,
};
use crate::config::{CampaignTable, Kind};

/// The version of the results folder's formats.
pub(crate) const FORMAT: u32 = 1;

/// Rows of one prover and kind stop at this many bytes, or at `max_rows`.
const ROW_BYTES: u64 = 16 << 20;

/// Crashes with further error texts share one class.
const SIGNATURES: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Counts {
    /// The cases that were sent: all but the skipped.
    pub(crate) tested: u64,
    pub(crate) solved: u64,
    pub(crate) consistent: u64,
    pub(crate) undecided: u64,
    pub(crate) unknown: u64,
    /// Those of the unknown that the baseline solved.
    #[serde(default)]
    pub(crate) newly_unknown: u64,
    pub(crate) unanswered: u64,
    pub(crate) postponed: u64,
    pub(crate) skipped: u64,
    pub(crate) failures: BTreeMap<Kind, u64>,
}

impl Counts {
    pub(super) fn note(&mut self, ruling: Ruling) {
        self.tested += u64::from(ruling != Ruling::Skipped);
        *match ruling {
            Ruling::Solved => &mut self.solved,
            Ruling::Consistent => &mut self.consistent,
            Ruling::Undecided => &mut self.undecided,
            Ruling::Unknown => &mut self.unknown,
            Ruling::Unanswered => &mut self.unanswered,
            Ruling::Postponed => &mut self.postponed,
            Ruling::Skipped => &mut self.skipped,
            Ruling::Failed(kind) => self.failures.entry(kind).or_default(),
        } += 1;
    }

    pub(crate) fn absorb(&mut self, other: &Counts) {
        self.tested += other.tested;
        self.solved += other.solved;
        self.consistent += other.consistent;
        self.undecided += other.undecided;
        self.unknown += other.unknown;
        self.newly_unknown += other.newly_unknown;
        self.unanswered += other.unanswered;
        self.postponed += other.postponed;
        self.skipped += other.skipped;
        for (kind, count) in &other.failures {
            *self.failures.entry(*kind).or_default() += count;
        }
    }

    pub(crate) fn failed(&self) -> u64 {
        self.failures.values().sum()
    }

    /// The cases in which a fault could have shown.
    pub(crate) fn telling(&self) -> u64 {
        self.solved + self.consistent + self.unanswered + self.failed()
    }
}

/// One prover's way through one stream.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Progress {
    /// The turns that are settled.
    pub(crate) done: Ranges,
    /// How many turns there are, once the stream has run dry.
    pub(crate) length: Option<u64>,
    pub(crate) counts: Counts,
    pub(crate) seconds: f64,
    /// Why the first skipped case was skipped.
    pub(crate) skip_reason: Option<String>,
    /// The indexes of the cases that were not answered rightly and quickly, below `listed_below`.
    pub(super) troubled: BTreeSet<u64>,
    pub(super) listed_below: Option<u64>,
}

impl Progress {
    const LISTED: usize = 2000;

    pub(crate) fn is_finished(&self) -> bool {
        self.length
            .is_some_and(|length| self.done.first_gap(0) >= length)
    }

    pub(super) fn note_trouble(&mut self, index: u64) {
        if self.listed_below.is_none_or(|bound| index < bound) {
            self.troubled.insert(index);
        }
        if self.troubled.len() > Self::LISTED {
            self.listed_below = self.troubled.pop_last();
        }
    }
}

/// One prover's results.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub(crate) streams: Vec<Progress>,
    pub(crate) classes: Vec<Class>,
    pub(crate) timing: Timing,
    /// The rows written of each kind, and their bytes.
    pub(crate) rows: BTreeMap<Kind, (u64, u64)>,
    /// How long into the search the first failure of each kind came.
    pub(crate) first_failure_seconds: BTreeMap<Kind, f64>,
}

impl Tally {
    pub(crate) fn counts(&self) -> Counts {
        let mut sum = Counts::default();
        self.streams
            .iter()
            .for_each(|stream| sum.absorb(&stream.counts));
        sum
    }

    /// Whether its numbers are such that no sum of them overflows.
    fn is_plausible(&self) -> bool {
        let of_stream = |stream: &Progress| {
            let Counts {
                tested,
                solved,
                consistent,
                undecided,
                unknown,
                newly_unknown,
                unanswered,
                postponed,
                skipped,
                failures,
            } = stream.counts.clone();
            [
                tested,
                solved,
                consistent,
                undecided,
                unknown,
                newly_unknown,
                unanswered,
                postponed,
                skipped,
                stream.length.unwrap_or(0),
            ]
            .into_iter()
            .chain(failures.into_values())
        };
        let numbers = self
            .streams
            .iter()
            .flat_map(of_stream)
            .chain(self.classes.iter().map(|class| class.count));
        numbers
            .chain(self.rows.values().flat_map(|&(rows, bytes)| [rows, bytes]))
            .all(|number| number < 1 << 48)
    }

    pub(crate) fn row_count(&self) -> u64 {
        self.rows.values().map(|(rows, _)| rows).sum()
    }

    pub(super) fn has_room(&self, kind: Kind, max_rows: u64) -> bool {
        let (rows, bytes) = self.rows.get(&kind).copied().unwrap_or_default();
        rows < max_rows && bytes < ROW_BYTES
    }

    /// Counts the row as written, if the caps allow it.
    pub(super) fn admit(&mut self, row: &Row, max_rows: u64) -> bool {
        let room = self.has_room(row.kind, max_rows);
        if room {
            let (rows, bytes) = self.rows.entry(row.kind).or_default();
            *rows += 1;
            *bytes += 200
                + [&row.source, &row.formula, &row.sent, &row.detail]
                    .iter()
                    .map(|text| text.len() as u64)
                    .sum::<u64>();
        }
        room
    }

    /// The label under which a failure is filed.
    pub(super) fn bounded(&self, label: Label) -> Label {
        let texts = self
            .classes
            .iter()
            .filter(|class| !class.label.signature.is_empty())
            .count();
        if label.signature.is_empty()
            || texts < SIGNATURES
            || self.classes.iter().any(|class| class.label == label)
        {
            return label;
        }
        Label {
            signature: String::new(),
            ..label
        }
    }

    pub(super) fn classify(
        &mut self,
        label: Label,
        count: u64,
        witnesses: impl IntoIterator<Item = Witness>,
    ) {
        let label = self.bounded(label);
        let place = self
            .classes
            .iter()
            .position(|class| class.label == label)
            .unwrap_or_else(|| {
                self.classes.push(Class {
                    label,
                    count: 0,
                    witnesses: Vec::new(),
                });
                self.classes.len() - 1
            });
        self.classes[place].count += count;
        witnesses
            .into_iter()
            .for_each(|witness| self.classes[place].offer(witness));
    }
}

/// What was asked for, so that `--resume` and `replay` need not be told again.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Origin {
    pub(crate) choices: CampaignTable,
    /// None for the embedded config.
    pub(crate) config: Option<PathBuf>,
    pub(crate) baseline: Option<PathBuf>,
}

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
            bad_files: Vec::new(),
            clashes: BTreeSet::new(),
        }
    }

    /// Whether the parts of a record that was read back fit together.
    pub(crate) fn is_coherent(&self) -> bool {
        let Description {
            provers, streams, ..
        } = &self.description;
        // An id names a folder, and must not lead out of `findings`.
        let harmless =
            |id: &str| id.starts_with(char::is_alphanumeric) && !id.contains(['/', '\0']);
        let sane = |seconds: f64| (0.0..1e12).contains(&seconds);
        self.tallies.len() == provers.len()
            && self.tallies.iter().all(Tally::is_plausible)
            && sane(self.search_seconds)
            && provers
                .iter()
                .chain(&self.absent)
                .all(|prover| !prover.setup.table.command.is_empty())
            && self.tallies.iter().all(|tally| {
                tally.streams.len() == streams.len()
                    && tally.streams.iter().all(|stream| sane(stream.seconds))
            })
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

    /// The findings, those that need attention first.
    pub(crate) fn sorted_findings(&self) -> Vec<&Finding> {
        let mut findings: Vec<&Finding> = self.findings.iter().collect();
        findings.sort_by_key(|finding| {
            (
                finding.status,
                finding.label.kind,
                &finding.prover,
                finding.features.size,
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

    /// The provers of which this run says nothing.
    pub(crate) fn untested(&self) -> impl Iterator<Item = (&Tested, &Tally)> {
        self.provers()
            .filter(|(_, tally)| tally.counts().telling() == 0)
    }

    /// Gives a finding its status, and files it.
    pub(super) fn file(&mut self, mut finding: Finding) {
        let expected = self
            .prover(&finding.prover)
            .is_some_and(|(prover, _)| prover.setup.table.expected.contains(&finding.label.kind));
        finding.status = match finding.label.marginal && self.description.baseline.is_some() {
            _ if expected => Status::Expected,
            true => Status::Known,
            false => Status::New,
        };
        finding.file(&mut self.findings);
    }

    /// Lets the smallest witness stand for each class that has no finding yet.
    pub(super) fn add_provisional_findings(&mut self) {
        let classes = self.tallies.iter().flat_map(|tally| &tally.classes);
        let unexamined =
            classes.filter(|class| class.witnesses.iter().all(|witness| !witness.examined));
        let stand_ins: Vec<Finding> = unexamined
            .filter_map(|class| Some(Finding::unexamined(&class.label, class.witnesses.first()?)))
            .collect();
        for finding in stand_ins {
            if finding.home(&self.findings).is_none() {
                self.file(Finding {
                    provisional: true,
                    ..finding
                });
            }
        }
    }
}
