//! A prover at work for blame, within the budget.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::case::{Case, Symptom};
use super::log::{Edit, Log, Trace};
use super::probe::{Language, Mode, Probe};
use crate::config::Setup;
use crate::halt::Halt;
use crate::suspect::{Answer, Keeper, Launch, Limit, Outcome, Request, Suspect};

/// When work must end.
#[derive(Clone, Copy)]
pub(super) struct Clock<'a> {
    stop: &'a AtomicBool,
    /// After this nothing new is begun.
    soft: Instant,
    /// After this nothing is waited for.
    hard: Instant,
}

impl<'a> Clock<'a> {
    pub(super) fn new(budget: Duration, stop: &'a AtomicBool) -> Clock<'a> {
        const YEAR: Duration = Duration::from_secs(365 * 24 * 3600);
        let end = Instant::now() + budget.min(YEAR);
        Clock {
            stop,
            soft: end,
            hard: end,
        }
    }

    /// A clock for a stage that may take this part of the time that is left.
    pub(super) fn share(self, part: f64) -> Clock<'a> {
        let now = Instant::now();
        let soft = now + self.soft.saturating_duration_since(now).mul_f64(part);
        Clock { soft, ..self }
    }

    /// The clock of all the time that is left.
    pub(super) fn rest(self) -> Clock<'a> {
        let soft = self.hard;
        Clock { soft, ..self }
    }

    pub(super) fn is_interrupted(self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    pub(super) fn is_up(self) -> bool {
        self.is_interrupted() || Instant::now() >= self.soft
    }
}

/// A suspect that is asked in batches which are short enough to stop between.
pub(super) struct Asker {
    launch: Arc<Launch>,
    suspect: Suspect,
    batch: usize,
}

impl Asker {
    const BATCH_TIME: Duration = Duration::from_millis(40);

    pub(super) fn new(setup: &Setup, keeper: &Arc<Keeper>) -> Result<Asker, Halt> {
        let launch = Launch::new(setup.clone(), keeper)?;
        Ok(Asker {
            suspect: Suspect::new(&launch)?,
            launch,
            batch: 1,
        })
    }

    /// The prover's usual limit.
    pub(super) fn full(&self) -> Limit {
        Limit::Full(self.launch.setup.table.timeout.0)
    }

    /// A limit that the driver keeps by itself, which saves a restart.
    pub(super) fn brief(&self, time: Duration) -> Limit {
        Limit::Brief(time.min(self.launch.setup.table.timeout.0))
    }

    /// The outcomes of as many of the first texts as the clock allows.
    pub(super) fn ask(
        &mut self,
        texts: impl IntoIterator<Item = Arc<str>>,
        limit: Limit,
        clock: Clock<'_>,
    ) -> Result<Vec<Outcome>, Halt> {
        let mut requests = texts.into_iter().map(|text| Request { text, limit });
        let mut outcomes = Vec::new();
        while !clock.is_up() {
            let batch: Vec<Request> = requests.by_ref().take(self.batch).collect();
            let (size, started) = (batch.len(), Instant::now());
            if size == 0 {
                break;
            }
            let wanted = outcomes.len() + size;
            self.suspect.submit(batch);
            while outcomes.len() < wanted {
                let collected = self.suspect.collect();
                // Whatever interrupted us may have hit the suspect too.
                if clock.is_interrupted() || Instant::now() >= clock.hard {
                    self.suspect = Suspect::new(&self.launch)?;
                    return Ok(outcomes);
                }
                if collected.is_err() {
                    self.suspect = Suspect::new(&self.launch)?;
                }
                outcomes.extend(collected?);
            }
            if started.elapsed() > Self::BATCH_TIME {
                self.batch = size.div_ceil(2);
            } else if size == self.batch {
                self.batch = (2 * size).min(32);
            }
        }
        Ok(outcomes)
    }
}

/// A prover with the probe in it.
pub(super) struct Lab {
    asker: Asker,
    _probe: Probe,
    log: Log,
    pub(super) language: Language,
    limit: Limit,
    serial: u64,
}

pub(super) fn unwritable(error: std::io::Error) -> Halt {
    Halt::Internal(format!(
        "cannot use the scratch folder: {error}; check TMPDIR"
    ))
}

impl Lab {
    pub(super) fn new(
        setup: &Setup,
        language: Language,
        symptom: Symptom,
        mode: Mode<'_>,
        keeper: &Arc<Keeper>,
    ) -> Result<Lab, Halt> {
        let probe = Probe::new(setup, mode, keeper).map_err(unwritable)?;
        let asker = Asker::new(&probe.setup, keeper)?;
        Ok(Lab {
            // A hang that takes no steps must not be killed before the probe has written its log.
            limit: match symptom {
                Symptom::Hangs => asker.brief(Duration::MAX),
                _ => asker.full(),
            },
            asker,
            log: probe.log().map_err(unwritable)?,
            _probe: probe,
            language,
            serial: 0,
        })
    }

    pub(super) fn log(&self) -> &Log {
        &self.log
    }

    /// Runs as many of the first cases as the clock allows, each within its limit of steps.
    pub(super) fn run(
        &mut self,
        cases: &[Case],
        limit: impl Fn(&Case) -> u64,
        edit: Option<&Edit>,
        clock: Clock<'_>,
    ) -> Result<Vec<(Outcome, Trace)>, Halt> {
        let (first, language) = (self.serial, self.language);
        self.serial += cases.len() as u64;
        let texts = (first..)
            .zip(cases)
            .map(|(serial, case)| language.case(serial, limit(case), edit, &case.text).into());
        let outcomes = self.asker.ask(texts, self.limit, clock)?;
        self.log.read().map_err(unwritable)?;
        let runs = (first..).zip(outcomes).map(|(serial, mut outcome)| {
            let trace = self.log.traces.remove(&serial).unwrap_or_default();
            if trace.cut {
                outcome.answer = Answer::Timeout;
            }
            (outcome, trace)
        });
        Ok(runs.collect())
    }

    /// The edits of the unit with this key.
    pub(super) fn edits(&mut self, unit: &str, clock: Clock<'_>) -> Result<Vec<Edit>, Halt> {
        let request = self.language.edits(unit).into();
        self.asker.ask([request], self.limit, clock)?;
        self.log.read().map_err(unwritable)?;
        let mut edits = std::mem::take(&mut self.log.edits);
        edits.retain(|edit| edit.unit == unit);
        Ok(edits)
    }
}
