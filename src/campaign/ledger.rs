//! What the workers share: the record, and what is needed to hand out work.
//!
//! A case's counts, its row and its mark as done enter together, under one lock. So any copy of
//! the record is a checkpoint from which no case is lost and none is counted twice.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use super::case::Case;
use super::judge::Ruling;
use super::schedule::Schedule;
use super::triage::Inquiry;
use super::{Finding, Halt, Label, Plan, Record, Row, Witness};
use crate::config::Kind;

/// A case that has been judged.
pub(super) struct Settled {
    pub(super) stream: usize,
    pub(super) turn: u64,
    pub(super) ruling: Ruling,
    pub(super) size: usize,
    /// The suspect's time.
    pub(super) elapsed: Duration,
    /// All the time that the case took, ours too.
    pub(super) seconds: f64,
    /// Whether it comes from the slow lane, and so is counted already.
    pub(super) second_try: bool,
    pub(super) aftermath: Aftermath,
}

pub(super) enum Aftermath {
    Nothing,
    Skipped(String),
    Clash(String),
    /// The prover gave up on a case that it solved in the baseline.
    NewlyUnknown,
    Postponed(Box<Case>),
    Failure(Box<(Label, Witness)>),
}

/// How the failures of one label have fared when they were repeated alone.
#[derive(Default)]
pub(super) struct Repeats {
    confirmed: u32,
    unconfirmed: u32,
    /// The label that the last confirmed one got.
    verdict: Option<Label>,
    /// Whether the last unconfirmed one was merely near the time limit.
    marginal: bool,
}

impl Repeats {
    /// The label to give a failure without repeating it, once enough of its like have been.
    pub(super) fn presumed(&self, raw: &Label) -> Option<Label> {
        // Repeating a failure that hits a limit takes as long as the limit.
        let dear = matches!(
            raw.kind,
            Kind::Timeout | Kind::OutOfMemory | Kind::StackOverflow
        );
        let (enough, hopeless) = if dear { (2, 50) } else { (8, 200) };
        match &self.verdict {
            // While some do not repeat, presuming that the others would is an accusation too far.
            Some(label) if self.confirmed >= enough && self.unconfirmed == 0 => Some(label.clone()),
            _ if self.confirmed + self.unconfirmed < hopeless => None,
            Some(label) if self.confirmed >= self.unconfirmed => Some(label.clone()),
            _ if self.marginal => Some(Label {
                marginal: true,
                ..Label::plain(Kind::Timeout)
            }),
            _ => Some(Label::plain(Kind::Flaky)),
        }
    }

    pub(super) fn note(&mut self, label: &Label) {
        if label.kind == Kind::Flaky || label.marginal {
            self.unconfirmed += 1;
            self.marginal = label.marginal;
        } else {
            self.confirmed += 1;
            self.verdict = Some(label.clone());
        }
    }
}

/// What is known of one prover beyond its tally.
pub(super) struct Desk {
    pub(super) schedule: Schedule,
    pub(super) repeats: HashMap<Label, Repeats>,
    /// Whether it has shown that it can give a verdict at all.
    pub(super) vetted: bool,
    /// Worker seconds, with the slices under way paid in advance.
    pub(super) spent: f64,
}

pub(super) struct Ledger {
    pub(super) record: Record,
    /// Rows that the dispatcher has yet to take. Their caps bound them.
    pub(super) rows: Vec<Row>,
    pub(super) desks: Vec<Desk>,
    under_inquiry: HashSet<(usize, Label)>,
    pub(super) halt: Option<Halt>,
}

impl Ledger {
    pub(super) fn new(plan: &Plan, record: Record) -> Ledger {
        let desk = |tally: &super::Tally| {
            let streams = plan.streams.iter().zip(&tally.streams);
            Desk {
                schedule: Schedule::new(streams.map(|(stream, progress)| {
                    (
                        stream.weight,
                        stream.wait,
                        progress.seconds,
                        progress.is_finished(),
                    )
                })),
                repeats: HashMap::new(),
                vetted: false,
                spent: tally.streams.iter().map(|progress| progress.seconds).sum(),
            }
        };
        let desks = record.tallies.iter().map(desk).collect();
        Ledger {
            record,
            rows: Vec::new(),
            desks,
            under_inquiry: HashSet::new(),
            halt: None,
        }
    }

    /// The prover with work left that has had least time.
    pub(super) fn neediest(&self) -> Option<usize> {
        let open = self
            .desks
            .iter()
            .enumerate()
            .filter(|(_, desk)| desk.schedule.has_work());
        open.min_by(|(_, one), (_, two)| one.spent.total_cmp(&two.spent))
            .map(|(prover, _)| prover)
    }

    pub(super) fn enter(
        &mut self,
        plan: &Plan,
        prover: usize,
        settled: Settled,
        search_seconds: f64,
    ) {
        let (tally, desk) = (&mut self.record.tallies[prover], &mut self.desks[prover]);
        let progress = &mut tally.streams[settled.stream];
        let limit = plan.targets[prover].table().timeout.0;
        if settled.second_try {
            progress.counts.postponed -= 1;
            progress.counts.tested -= 1;
            desk.schedule.settle_slow(limit, settled.seconds);
        } else {
            progress.done.insert(settled.turn);
            progress.seconds += settled.seconds;
            desk.schedule.charge(
                settled.stream,
                settled.seconds,
                settled.ruling == Ruling::Skipped,
            );
        }
        progress.counts.note(settled.ruling);
        if settled.ruling == Ruling::Solved {
            tally.timing.solved(settled.size, settled.elapsed);
            desk.schedule.note_answer(settled.elapsed);
            desk.vetted = true;
        }
        if settled.ruling != Ruling::Solved || 4 * settled.elapsed > limit {
            progress.note_trouble(plan.shard.index(settled.turn));
        }
        match settled.aftermath {
            Aftermath::Nothing => {}
            Aftermath::NewlyUnknown => progress.counts.newly_unknown += 1,
            Aftermath::Skipped(reason) => drop(progress.skip_reason.get_or_insert(reason)),
            Aftermath::Clash(message) => {
                progress
                    .skip_reason
                    .get_or_insert_with(|| "its status header is wrong".to_owned());
                self.record.clashes.insert(message);
            }
            Aftermath::Postponed(case) => desk.schedule.postpone(*case),
            Aftermath::Failure(failure) => {
                let (label, witness) = *failure;
                tally
                    .first_failure_seconds
                    .entry(label.kind)
                    .or_insert(search_seconds);
                if tally.admit(&witness.row, plan.description.max_rows) {
                    self.rows.push(witness.row.clone());
                }
                tally.classify(label, 1, [witness]);
            }
        }
    }

    /// A class with witnesses to examine. While the search goes on, only one that has had none examined.
    pub(super) fn next_inquiry(
        &mut self,
        plan: &Plan,
        searching: bool,
    ) -> Option<(usize, Inquiry)> {
        for (prover, tally) in self.record.tallies.iter().enumerate() {
            for class in &tally.classes {
                let fresh = || class.witnesses.iter().filter(|witness| !witness.examined);
                let has_finding = self.record.findings.iter().any(|finding| {
                    !finding.carried && finding.is_of(plan.targets[prover].name(), &class.label)
                });
                let begun = has_finding || fresh().count() < class.witnesses.len();
                if fresh().next().is_some()
                    && !(searching && begun)
                    && self.under_inquiry.insert((prover, class.label.clone()))
                {
                    let inquiry = Inquiry {
                        label: class.label.clone(),
                        witnesses: fresh().cloned().collect(),
                        findings: self.record.findings.clone(),
                        budget: plan.description.shrink.then_some(plan.shrink_budget),
                    };
                    return Some((prover, inquiry));
                }
            }
        }
        None
    }

    pub(super) fn close_inquiry(
        &mut self,
        prover: usize,
        inquiry: &Inquiry,
        findings: Vec<Finding>,
    ) {
        self.under_inquiry.remove(&(prover, inquiry.label.clone()));
        let class = self.record.tallies[prover]
            .classes
            .iter_mut()
            .filter(|class| class.label == inquiry.label);
        for witness in class.flat_map(|class| &mut class.witnesses) {
            witness.examined |= inquiry
                .witnesses
                .iter()
                .any(|seen| seen.row.sent == witness.row.sent);
        }
        findings
            .into_iter()
            .for_each(|finding| self.record.file(finding));
    }
}
