//! What each of the `--jobs` threads does in each phase of a run.

use std::time::{Duration, Instant};

use super::pipeline::{LAST_ORDERS, Pipeline};
use super::{Halt, Shared, Status};
use crate::config::Kind;
use crate::locks::Lock;

/// A worker stays with one prover for this many seconds, since a change empties its pipeline.
const SLICE: f64 = 0.25;

/// In a long search, a new class of failure is examined at once and not left for the morning.
const EXAMINE_AFTER: f64 = 60.0;

/// Carries the baseline's findings forward, each as known or as fixed.
pub(super) fn replay_baseline(shared: &Shared) -> Result<(), Halt> {
    let Some(baseline) = &shared.baseline else {
        return Ok(());
    };
    let mut carried = Vec::new();
    for mut finding in baseline.open_findings() {
        let place = shared
            .plan
            .targets
            .iter()
            .position(|target| target.name() == finding.prover);
        finding.status = match place {
            Some(prover)
                if shared
                    .examiner(prover)
                    .replay(&finding)?
                    .shows_repair(&finding) =>
            {
                Status::Fixed
            }
            Some(prover)
                if shared.plan.targets[prover]
                    .table()
                    .expected
                    .contains(&finding.label.kind) =>
            {
                Status::Expected
            }
            _ => Status::Known,
        };
        carried.push(finding);
    }
    let record = &mut shared.ledger.locked().record;
    for finding in &carried {
        if record.setup_of(&finding.prover).is_none() {
            record
                .absent
                .extend(baseline.setup_of(&finding.prover).cloned());
        }
    }
    record.findings = carried;
    record.baseline_replayed = true;
    Ok(())
}

pub(super) fn search(shared: &Shared) -> Result<(), Halt> {
    let mut pipelines: Vec<Option<Pipeline<'_>>> =
        shared.plan.targets.iter().map(|_| None).collect();
    let result = (|| {
        while !shared.is_past_budget(0.0) {
            let mut ledger = shared.ledger.locked();
            let Some(prover) = ledger.neediest() else {
                break;
            };
            ledger.desks[prover].spent += SLICE;
            drop(ledger);
            let started = Instant::now();
            let pipeline = match &mut pipelines[prover] {
                Some(pipeline) => pipeline,
                vacant => vacant.insert(Pipeline::new(shared, prover)?),
            };
            work_slice(shared, pipeline)?;
            shared.ledger.locked().desks[prover].spent += started.elapsed().as_secs_f64() - SLICE;
            if shared.search_seconds() > EXAMINE_AFTER && !shared.is_past_budget(0.0) {
                examine_next(shared, true)?;
            }
        }
        Ok(())
    })();
    // Told together, the suspects end together.
    pipelines.iter_mut().flatten().for_each(Pipeline::dismiss);
    result
}

fn work_slice(shared: &Shared, pipeline: &mut Pipeline<'_>) -> Result<(), Halt> {
    let alone = shared.plan.targets.len() == 1;
    let end =
        Instant::now() + Duration::from_secs_f64(if alone { EXAMINE_AFTER / 4.0 } else { SLICE });
    while !shared.is_past_budget(LAST_ORDERS) {
        shared.go_on()?;
        if Instant::now() < end && !shared.is_past_budget(0.0) && pipeline.top_up()? {
            continue;
        }
        if pipeline.is_idle() {
            break;
        }
        pipeline.collect()?;
    }
    Ok(())
}

/// Gives each prover's smallest postponed case the full limit, so that no hang goes unseen.
pub(super) fn finish_slow_lanes(shared: &Shared) -> Result<(), Halt> {
    for prover in 0..shared.plan.targets.len() {
        let mut ledger = shared.ledger.locked();
        let seen = ledger.record.tallies[prover]
            .classes
            .iter()
            .any(|class| class.label.kind == Kind::Timeout);
        let Some(case) = ledger.desks[prover].schedule.last_slow().filter(|_| !seen) else {
            continue;
        };
        drop(ledger);
        let mut pipeline = Pipeline::new(shared, prover)?;
        pipeline.retry(case);
        while !pipeline.is_idle() {
            pipeline.collect()?;
        }
    }
    Ok(())
}

pub(super) fn examine(shared: &Shared) -> Result<(), Halt> {
    while examine_next(shared, false)? {}
    Ok(())
}

fn examine_next(shared: &Shared, searching: bool) -> Result<bool, Halt> {
    let next = shared.ledger.locked().next_inquiry(&shared.plan, searching);
    let Some((prover, inquiry)) = next else {
        return Ok(false);
    };
    let mut findings = shared.examiner(prover).examine(&inquiry)?;
    if let Some(baseline) = &shared.baseline {
        for finding in &mut findings {
            finding.familiar = baseline.failed(finding);
        }
    }
    shared
        .ledger
        .locked()
        .close_inquiry(prover, &inquiry, findings);
    Ok(true)
}
