//! What each of the `--jobs` threads does: whatever the owner says.

use std::time::Instant;

use super::job::Job;
use super::line::{Line, News, Order, Wish};
use super::owner::{EXAMINE_AFTER, SLICE};
use super::pipeline::Pipeline;
use crate::halt::Halt;
use crate::record::{Event, Status, Tested};
use crate::triage;

pub(super) fn work(job: &Job, line: &mut Line) -> Result<(), Halt> {
    let mut pipelines: Vec<Option<Pipeline<'_>>> = job.plan.targets.iter().map(|_| None).collect();
    let mut result = obey(job, line, &mut pipelines);
    // Told together, the suspects end together.
    pipelines.iter_mut().flatten().for_each(Pipeline::dismiss);
    for pipeline in pipelines.into_iter().flatten() {
        result = result.and(pipeline.finish(line));
    }
    result
}

fn obey<'a>(
    job: &'a Job,
    line: &mut Line,
    pipelines: &mut [Option<Pipeline<'a>>],
) -> Result<(), Halt> {
    let slice = if pipelines.len() == 1 {
        EXAMINE_AFTER / 4
    } else {
        SLICE
    };
    loop {
        match line.ask(Wish::Anything)? {
            Order::Replay => line.tell(News::Event(replay_baseline(job)?)),
            Order::Serve { prover } => {
                let pipeline = match &mut pipelines[prover] {
                    Some(pipeline) => pipeline,
                    vacant => vacant.insert(Pipeline::new(job, prover)?),
                };
                pipeline.serve(line, Instant::now() + slice)?;
            }
            Order::Examine(inquiry) => {
                let known = job.plan.baseline.as_ref().map(|baseline| &baseline.known);
                let sorted = triage::examine(&mut job.examiner(inquiry.prover), &inquiry, known)?;
                line.tell(News::Sorted(inquiry, sorted));
            }
            Order::Test(_) | Order::Nothing => return Ok(()),
        }
    }
}

/// Carries the baseline's findings forward, each as known or as fixed.
fn replay_baseline(job: &Job) -> Result<Event, Halt> {
    let (plan, mut findings) = (&job.plan, Vec::new());
    let baseline = plan
        .baseline
        .as_ref()
        .expect("there is a baseline to replay");
    let place = |name: &str| plan.targets.iter().position(|target| target.name() == name);
    for mut finding in baseline.known.findings.iter().cloned() {
        finding.status = Status::Known;
        findings.push(match place(&finding.prover) {
            Some(prover) => {
                triage::carry(&mut job.examiner(prover), finding, plan.description.shrink)?
            }
            None => finding,
        });
    }
    let sits_out = |tested: &&Tested| place(&tested.setup.name).is_none();
    let absent = baseline
        .known
        .provers
        .iter()
        .filter(sits_out)
        .cloned()
        .collect();
    Ok(Event::Replayed {
        findings,
        absent,
        heritage: baseline.passed.heritage(),
    })
}
