//! Plans cases, schedules them, judges outcomes, and emits typed events.
//!
//! A run has four phases: replay the baseline, search, finish the slow lanes, examine the
//! failures. Worker threads do the work and enter it in one ledger. The calling thread is the
//! dispatcher, which turns the ledger into [`Event`]s.

mod accuse;
mod baseline;
pub(crate) mod bench;
mod case;
pub(crate) mod doctor;
mod examiner;
mod finding;
mod judge;
mod ledger;
pub(crate) mod merge;
mod oracle;
mod pipeline;
mod plan;
mod ranges;
mod record;
mod schedule;
mod shard;
mod source;
mod strategies;
mod timing;
mod triage;
mod worker;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

pub(crate) use baseline::Baseline;
pub(crate) use examiner::Examiner;
pub(crate) use finding::{Asked, Class, Finding, Label, Row, Status, Witness};
pub(crate) use oracle::Evidence;
pub(crate) use plan::{DEFAULT_SHRINK_BUDGET, Description, Plan, StreamName, Target, Tested};
pub(crate) use ranges::Ranges;
pub(crate) use record::{Counts, FORMAT, Origin, Progress, Record, Tally};
pub(crate) use shard::Shard;
pub(crate) use timing::Timing;

use crate::locks::Lock;
use crate::suspect::SetupError;
use ledger::Ledger;
use oracle::Oracle;
use source::Feed;

const TICK: Duration = Duration::from_millis(100);
const CHECKPOINT_EVERY: Duration = Duration::from_millis(500);

/// After a halt, a worker that is deep in gold is left behind at this point.
const WAIT_FOR_WORKERS: Duration = Duration::from_millis(900);

/// Why work stopped short.
#[derive(Clone, Debug)]
pub(crate) enum Halt {
    Interrupted,
    /// Bad input, or a prover that is not set up right.
    BadInput(String),
    /// Our own fault or the machine's.
    Internal(String),
}

impl From<SetupError> for Halt {
    fn from(error: SetupError) -> Halt {
        if error.ours {
            Halt::Internal(error.to_string())
        } else {
            Halt::BadInput(error.to_string())
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Replay,
    Search,
    Examine,
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pulse {
    pub(crate) phase: Phase,
    pub(crate) search_seconds: f64,
    pub(crate) cases: u64,
    pub(crate) failures: u64,
    /// The share of the search that is done, where that can be told.
    pub(crate) fraction: Option<f64>,
}

pub(crate) enum Event<'a> {
    Failures(&'a [Row]),
    Pulse(Pulse),
    /// A state to resume from. It accounts for exactly the rows announced so far.
    Checkpoint(&'a Record),
}

struct Shared {
    plan: Plan,
    baseline: Option<Baseline>,
    ledger: Mutex<Ledger>,
    /// By prover, then by stream.
    feeds: Vec<Vec<Mutex<Feed>>>,
    stop: Arc<AtomicBool>,
    /// The seconds searched before, and when the search under way began.
    stopwatch: Mutex<(f64, Option<Instant>)>,
}

impl Shared {
    fn go_on(&self) -> Result<(), Halt> {
        if self.stop.load(Ordering::Relaxed) {
            Err(Halt::Interrupted)
        } else {
            Ok(())
        }
    }

    fn halt(&self, halt: Halt) {
        self.ledger.locked().halt.get_or_insert(halt);
        self.stop.store(true, Ordering::Relaxed);
    }

    fn search_seconds(&self) -> f64 {
        let (before, since) = *self.stopwatch.locked();
        before + since.map_or(0.0, |since| since.elapsed().as_secs_f64())
    }

    fn is_past_budget(&self, by_seconds: f64) -> bool {
        self.plan
            .budget
            .is_some_and(|budget| self.search_seconds() >= budget.as_secs_f64() + by_seconds)
    }

    fn passed_before(&self, prover: usize, case: &case::Case) -> bool {
        self.baseline
            .as_ref()
            .is_some_and(|baseline| baseline.passed(&self.plan, prover, case))
    }

    fn examiner(&self, prover: usize) -> Examiner<'_> {
        let oracle = Oracle::new(self.plan.gold.into(), self.plan.gold_budget());
        Examiner::with_oracle(&self.plan.targets[prover], oracle, &self.stop)
    }

    fn pulse(&self, phase: Phase, record: &Record) -> Pulse {
        let mut counts = Counts::default();
        record
            .tallies
            .iter()
            .for_each(|tally| counts.absorb(&tally.counts()));
        let (cases, search_seconds) = (counts.tested + counts.skipped, record.search_seconds);
        let totals = record
            .description
            .streams
            .iter()
            .map(|stream| Some(record.shard.share(stream.total?) as f64));
        let by_cases = totals
            .sum::<Option<f64>>()
            .map(|total| cases as f64 / (total * record.tallies.len() as f64).max(1.0));
        let by_time = self
            .plan
            .budget
            .map(|budget| search_seconds / budget.as_secs_f64());
        let fraction = by_cases
            .into_iter()
            .chain(by_time)
            .reduce(f64::max)
            .map(|fraction| fraction.min(1.0));
        Pulse {
            phase,
            search_seconds,
            cases,
            failures: counts.failed(),
            fraction,
        }
    }
}

/// Takes each event. An error halts the run.
pub(crate) type Listener<'a> = &'a mut dyn FnMut(Event<'_>) -> Result<(), Halt>;

struct Dispatcher<'a> {
    shared: Arc<Shared>,
    listener: Listener<'a>,
    next_checkpoint: Instant,
    /// Whether the listener has failed, so that the rows on disk no longer match the record.
    deaf: bool,
}

impl Dispatcher<'_> {
    fn emit(&mut self, event: Event<'_>) {
        if !self.deaf
            && let Err(halt) = (self.listener)(event)
        {
            self.deaf = true;
            self.shared.ledger.locked().halt = Some(halt);
            self.shared.stop.store(true, Ordering::Relaxed);
        }
    }

    /// Announces the new rows, and gives the record that goes with them if that is `wanted`.
    fn tick(&mut self, phase: Phase, wanted: bool) -> Option<Record> {
        let seconds = self.shared.search_seconds();
        let mut ledger = self.shared.ledger.locked();
        ledger.record.search_seconds = seconds;
        let rows = std::mem::take(&mut ledger.rows);
        let (pulse, record) = (
            self.shared.pulse(phase, &ledger.record),
            wanted.then(|| ledger.record.clone()),
        );
        drop(ledger);
        self.emit(Event::Failures(&rows));
        self.emit(Event::Pulse(pulse));
        record
    }

    /// Runs a job on so many threads, and emits events until all of them have ended.
    fn phase(&mut self, phase: Phase, threads: usize, job: fn(&Shared) -> Result<(), Halt>) {
        if self.shared.go_on().is_err() {
            return;
        }
        let (alive, all_ended) = mpsc::channel::<()>();
        for _ in 0..threads {
            let (shared, alive) = (Arc::clone(&self.shared), alive.clone());
            let spawned = std::thread::Builder::new().spawn(move || {
                let panicked = Err(Halt::Internal(
                    "a worker panicked, which is a bug in proverfuzz".to_owned(),
                ));
                if let Err(halt) =
                    catch_unwind(AssertUnwindSafe(|| job(&shared))).unwrap_or(panicked)
                {
                    shared.halt(halt);
                }
                drop(alive);
            });
            if let Err(error) = spawned {
                self.shared.halt(Halt::Internal(format!(
                    "cannot start a worker: {error}; try fewer --jobs"
                )));
            }
        }
        drop(alive);
        let mut halted: Option<Instant> = None;
        while all_ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            let now = Instant::now();
            if let Some(record) = self.tick(phase, now >= self.next_checkpoint) {
                self.emit(Event::Checkpoint(&record));
                self.next_checkpoint = now
                    + CHECKPOINT_EVERY
                        .max(100 * now.elapsed())
                        .min(Duration::from_secs(30));
            }
            if self.shared.go_on().is_err()
                && halted.get_or_insert(now).elapsed() >= WAIT_FOR_WORKERS
            {
                break;
            }
        }
    }
}

/// The end of a run.
pub(crate) struct Ended {
    /// `None` if the listener failed, and only its last checkpoint holds.
    pub(crate) record: Option<Record>,
    pub(crate) halt: Option<Halt>,
}

/// Runs the plan on from the record, until it is done or `stop` is set.
pub(crate) fn run(
    plan: Plan,
    mut record: Record,
    baseline: Option<Baseline>,
    stop: Arc<AtomicBool>,
    listener: Listener<'_>,
) -> Ended {
    record.complete = false;
    record.findings.retain(|finding| !finding.provisional);
    record.bad_files.clone_from(&plan.bad_files);
    let feeds = |tally: &Tally| {
        let streams = plan.streams.iter().zip(&tally.streams);
        streams
            .map(|(stream, progress)| {
                Mutex::new(Feed::new(
                    &stream.source,
                    plan.description.seed,
                    plan.shard,
                    progress.done.clone(),
                ))
            })
            .collect()
    };
    let (jobs, replayed) = (plan.jobs, record.baseline_replayed);
    let shared = Arc::new(Shared {
        feeds: record.tallies.iter().map(feeds).collect(),
        stopwatch: Mutex::new((record.search_seconds, None)),
        ledger: Mutex::new(Ledger::new(&plan, record)),
        plan,
        baseline,
        stop,
    });
    let mut dispatcher = Dispatcher {
        shared: Arc::clone(&shared),
        listener,
        next_checkpoint: Instant::now(),
        deaf: false,
    };
    if !replayed {
        dispatcher.phase(Phase::Replay, 1, worker::replay_baseline);
    }
    shared.stopwatch.locked().1 = Some(Instant::now());
    dispatcher.phase(Phase::Search, jobs, worker::search);
    let searched = shared.search_seconds();
    *shared.stopwatch.locked() = (searched, None);
    dispatcher.phase(Phase::Examine, 1, worker::finish_slow_lanes);
    dispatcher.phase(Phase::Examine, jobs, worker::examine);

    let stopped = shared.go_on().err();
    let mut record = dispatcher
        .tick(Phase::Examine, true)
        .filter(|_| !dispatcher.deaf);
    let halt = shared.ledger.locked().halt.take().or(stopped);
    if let Some(record) = &mut record {
        record.complete = halt.is_none();
        record.add_provisional_findings();
    }
    Ended { record, halt }
}
