//! The one owner of the record. It applies the workers' events, and says what each does next.

use std::collections::{HashSet, VecDeque};
use std::time::{Duration, Instant};

use super::Plan;
use super::line::{News, Order, Phase, Pulse, Wish};
use crate::config::Kind;
use crate::record::{Counts, Event, Record, Row};
use crate::search::{Agenda, Stage};
use crate::triage::{self, Inquiry};

/// A worker stays with one of several provers for this long, since a change empties its pipeline.
pub(super) const SLICE: Duration = Duration::from_millis(250);

/// In a long search, a new kind of failure is examined at once and not left for the morning.
pub(super) const EXAMINE_AFTER: Duration = Duration::from_secs(60);

/// Wrong answers are told apart by experiment, so they get this many shares of triage.
const WRONG_ANSWER_SHARES: u32 = 3;

pub(super) struct Owner<'a> {
    plan: &'a Plan,
    pub(super) record: Record,
    /// Those that have yet to be announced.
    pub(super) rows: Vec<Row>,
    phase: Phase,
    /// When the phase began, and how long the search had taken by then.
    began: (Instant, f64),
    agendas: Vec<Agenda>,
    /// The seconds that workers have given each prover, and who is serving which since when.
    served: Vec<f64>,
    serving: Vec<Option<(usize, Instant)>>,
    pending: VecDeque<(usize, Kind)>,
    examined_early: HashSet<(usize, Kind)>,
}

impl<'a> Owner<'a> {
    pub(super) fn new(plan: &'a Plan, record: Record) -> Owner<'a> {
        let provers = plan.targets.iter().zip(&record.tallies);
        let agendas = provers.map(|(target, tally)| {
            Agenda::new(
                &plan.streams,
                tally,
                target.table().timeout.0,
                plan.is_default,
                plan.settles,
            )
        });
        let served = record
            .tallies
            .iter()
            .map(|tally| tally.streams.iter().map(|progress| progress.seconds).sum());
        Owner {
            plan,
            rows: Vec::new(),
            phase: Phase::Replay,
            began: (Instant::now(), record.search_seconds),
            agendas: agendas.collect(),
            served: served.collect(),
            serving: vec![None; plan.jobs],
            pending: VecDeque::new(),
            examined_early: HashSet::new(),
            record,
        }
    }

    /// Gives the number of workers that the phase can use.
    pub(super) fn begin(&mut self, phase: Phase) -> usize {
        (self.phase, self.began) = (phase, (Instant::now(), self.record.search_seconds));
        match phase {
            Phase::Replay => {
                usize::from(self.plan.baseline.is_some() && !self.record.baseline_replayed)
            }
            Phase::Search => self.plan.jobs,
            Phase::Triage => {
                self.pending = Inquiry::pending(&self.record).into();
                self.plan.jobs.min(self.pending.len())
            }
        }
    }

    /// When the search's budget ends.
    pub(super) fn deadline(&self) -> Option<Instant> {
        let left = self
            .plan
            .budget?
            .saturating_sub(Duration::from_secs_f64(self.began.1));
        Some(self.began.0 + left)
    }

    pub(super) fn apply(&mut self, event: Event) {
        self.rows.extend(self.record.apply(event));
    }

    pub(super) fn read_the_clock(&mut self) {
        if self.phase == Phase::Search {
            self.apply(Event::Searched(
                self.began.1 + self.began.0.elapsed().as_secs_f64(),
            ));
        }
    }

    fn stage(&self) -> Stage {
        Stage::at(self.record.search_seconds, self.plan.budget)
    }

    pub(super) fn hear(&mut self, news: News) {
        match news {
            News::Event(event) => {
                if let Event::Ended(ended) = &event {
                    let stage = self.stage();
                    self.agendas[ended.prover].note(ended, stage);
                }
                self.apply(event);
            }
            News::Undrawn {
                prover,
                stream,
                cases,
                dry,
            } => self.agendas[prover].give_back(stream, cases, dry),
            News::Sorted(inquiry, sorted) => self.apply(Event::Examined {
                prover: inquiry.prover,
                kind: inquiry.kind,
                seen: inquiry.seen(),
                unsorted: sorted.unsorted,
                findings: triage::file(&self.record, inquiry.prover, sorted.groups),
            }),
            News::Gone(_) => {}
        }
    }

    pub(super) fn answer(&mut self, worker: usize, wish: Wish) -> Order {
        let order = match (self.phase, wish) {
            (Phase::Replay, _) => (!self.record.baseline_replayed).then_some(Order::Replay),
            (Phase::Search, Wish::Anything) => {
                self.early_inquiry().or_else(|| self.neediest(worker))
            }
            (Phase::Search, Wish::Cases { prover }) => {
                let (stage, target) = (self.stage(), &self.plan.targets[prover]);
                let next = self.agendas[prover].next(
                    &self.record.tallies[prover],
                    stage,
                    target.cost_of_a_cut(),
                );
                next.map(Order::Test)
            }
            (Phase::Triage, _) => self.next_inquiry(),
        };
        order.unwrap_or(Order::Nothing)
    }

    /// The prover with work left that has had least time.
    fn neediest(&mut self, worker: usize) -> Option<Order> {
        if let Some((prover, since)) = self.serving[worker].take() {
            self.served[prover] += since.elapsed().as_secs_f64() - SLICE.as_secs_f64();
        }
        let open = (0..self.agendas.len()).filter(|&prover| {
            self.agendas[prover].has_work(&self.record.tallies[prover], self.stage())
        });
        let prover = open.min_by(|&one, &two| self.served[one].total_cmp(&self.served[two]))?;
        // The slice is paid in advance, so that the next worker turns to another prover.
        self.served[prover] += SLICE.as_secs_f64();
        self.serving[worker] = Some((prover, Instant::now()));
        Some(Order::Serve { prover })
    }

    fn early_inquiry(&mut self) -> Option<Order> {
        let left = self
            .plan
            .budget
            .map(|budget| budget.as_secs_f64() - self.record.search_seconds);
        let is_long = |seconds: f64| seconds > EXAMINE_AFTER.as_secs_f64();
        if !is_long(self.record.search_seconds) || !left.is_none_or(is_long) {
            return None;
        }
        let due = Inquiry::pending(&self.record)
            .into_iter()
            .find(|&due| self.examined_early.insert(due))?;
        let time = self.plan.shrink_budget.min(EXAMINE_AFTER);
        Some(Order::Examine(Box::new(Inquiry::new(
            &self.record,
            due,
            time,
        ))))
    }

    /// The inquiries share the shrink budget. What one leaves goes to the later ones.
    fn next_inquiry(&mut self) -> Option<Order> {
        let shares = |&(_, kind): &(usize, Kind)| {
            if kind.is_wrong_answer() {
                WRONG_ANSWER_SHARES
            } else {
                1
            }
        };
        let all: u32 = self.pending.iter().map(shares).sum();
        let due = self.pending.pop_front()?;
        let left = self
            .plan
            .shrink_budget
            .saturating_sub(self.began.0.elapsed());
        let part = f64::from(shares(&due)) * self.plan.jobs as f64 / f64::from(all);
        Some(Order::Examine(Box::new(Inquiry::new(
            &self.record,
            due,
            left.mul_f64(part.min(1.0)),
        ))))
    }

    pub(super) fn pulse(&self) -> Pulse {
        let record = &self.record;
        let mut counts = Counts::default();
        record
            .tallies
            .iter()
            .for_each(|tally| counts.absorb(&tally.counts()));
        let (seconds, budget) = match self.phase {
            Phase::Triage => (
                self.began.0.elapsed().as_secs_f64(),
                Some(self.plan.shrink_budget),
            ),
            _ => (record.search_seconds, self.plan.budget),
        };
        let totals = record
            .description
            .streams
            .iter()
            .map(|stream| Some(record.shard.share(stream.total?) as f64));
        let total = totals
            .sum::<Option<f64>>()
            .filter(|_| self.phase == Phase::Search);
        let by_cases = total
            .map(|total| counts.cases() as f64 / (total * record.tallies.len() as f64).max(1.0));
        let by_time = budget.map(|budget| seconds / budget.as_secs_f64());
        Pulse {
            phase: self.phase,
            seconds,
            cases: counts.cases(),
            failures: counts.failed(),
            owed: counts.ends().owed,
            findings: record.findings.len() as u64,
            fraction: by_cases
                .into_iter()
                .chain(by_time)
                .reduce(f64::max)
                .map(|fraction| fraction.min(1.0)),
        }
    }
}
