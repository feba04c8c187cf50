//! Timing a prover, built in or configured, on the formulas of a generator.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::formula::{Formula, Verdict};
use crate::generate::Spec;
use crate::halt::Halt;
use crate::judge::{self, Question, Target};
use crate::prove::{Budget, Prover};
use crate::record::Timing;
use crate::report::bench::Measure;
use crate::suspect::{Answer, Suspect};

/// Formulas are made this many at a time, outside the time that is measured.
const CHUNK: usize = 4096;

pub(crate) enum Contender {
    /// With its time limit for one formula.
    BuiltIn(Prover, Duration),
    Configured(Target),
}

impl Measure {
    fn note(
        &mut self,
        verdict: Option<Verdict>,
        size: usize,
        elapsed: Duration,
        timing: &mut Timing,
    ) {
        self.formulas += 1;
        self.provable += u64::from(verdict == Some(Verdict::Provable));
        self.unsolved += u64::from(verdict.is_none());
        self.seconds += elapsed.as_secs_f64();
        if verdict.is_some() {
            timing.solved(size, elapsed);
        }
    }
}

impl Contender {
    /// The time is the prover's alone: neither generating the formulas nor starting it counts.
    pub(crate) fn measure(
        &mut self,
        spec: &Spec,
        seed: u64,
        timing: &mut Timing,
        stop: &AtomicBool,
    ) -> Result<Measure, Halt> {
        let mut stream = spec.stream(seed);
        let mut measure = Measure::default();
        let mut suspect = None;
        loop {
            let mut nodes = 0;
            let mut chunk: Vec<Formula> = Vec::new();
            while chunk.len() < CHUNK
                && nodes < 256 * CHUNK
                && let Some(made) = stream.next()
            {
                let formula = made
                    .map_err(|error| Halt::BadInput(error.to_string()))?
                    .formula;
                nodes += formula.nodes().len();
                chunk.push(formula);
            }
            if chunk.is_empty() {
                return Ok(measure);
            }
            let mut note = |verdict, size, elapsed| {
                measure.note(verdict, size, elapsed, timing);
                if stop.load(Ordering::Relaxed) {
                    Err(Halt::Interrupted)
                } else {
                    Ok(())
                }
            };
            match self {
                Contender::BuiltIn(prover, limit) => {
                    let budget = Budget::default().with_time(Some(*limit));
                    for formula in &chunk {
                        let started = Instant::now();
                        let verdict = prover
                            .decide(formula, &budget)
                            .map_err(|error| Halt::BadInput(error.to_string()))?;
                        note(verdict, formula.size(), started.elapsed())?;
                    }
                }
                Contender::Configured(target) => {
                    let suspect = match &mut suspect {
                        Some(suspect) => suspect,
                        vacant => vacant.insert(Suspect::new(&target.launch)?),
                    };
                    ask_all(target, suspect, chunk, note)?;
                }
            }
        }
    }
}

fn ask_all(
    target: &Target,
    suspect: &Suspect,
    chunk: Vec<Formula>,
    mut note: impl FnMut(Option<Verdict>, usize, Duration) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let limit = judge::limit(target.table(), Some(Verdict::Provable));
    let mut sizes: VecDeque<usize> = chunk.iter().map(Formula::size).collect();
    let requests = chunk.into_iter().map(|formula| {
        Question::new(target, &Arc::new(formula)).map(|question| question.request(limit))
    });
    let requests = requests.collect::<Result<_, _>>();
    suspect.submit(
        requests.map_err(|reason| Halt::BadInput(format!("prover {}: {reason}", target.name())))?,
    );
    while !sizes.is_empty() {
        for outcome in suspect.collect()? {
            let verdict = if let Answer::Verdict(verdict) = outcome.answer {
                Some(verdict)
            } else {
                None
            };
            note(verdict, sizes.pop_front().unwrap_or(0), outcome.elapsed)?;
        }
    }
    Ok(())
}
