//! Sharing time fairly among the streams of one prover.
//!
//! The stream that has had least time for its weight goes next, with as many cases as fill a short
//! quantum. In the default campaign a case gets only a little patience at first. The smallest of
//! the easy ones that outlast it wait in a slow lane, which has a bounded share of the time.

use std::time::Duration;

use super::case::Case;

/// Seconds of work in a batch.
const QUANTUM: f64 = 0.008;
const MAX_BATCH: usize = 512;

/// A stream that a prover can hardly take should hardly get time.
const SKIP_PENALTY: f64 = 20.0;

const SLOW_LANE_SHARE: f64 = 0.25;
const SLOW_LANE_CASES: usize = 32;
const MIN_PATIENCE: f64 = 0.1;

struct Lane {
    weight: f64,
    wait: f64,
    spent: f64,
    /// A moving mean of the seconds that a case takes.
    cost: f64,
    last_batch: usize,
    under_way: usize,
    dry: bool,
}

impl Lane {
    fn standing(&self) -> f64 {
        self.wait + (self.spent + self.under_way as f64 * self.cost) / self.weight
    }
}

#[derive(Debug, PartialEq)]
pub(super) struct Batch {
    pub(super) stream: usize,
    pub(super) cases: usize,
    /// The seconds that each is expected to take.
    pub(super) cost: f64,
}

pub(super) struct Schedule {
    lanes: Vec<Lane>,
    slow: Vec<Case>,
    slow_spent: f64,
    /// The mean seconds of the first answers, which are to the plainest formulas, and their number.
    pace: (f64, u32),
}

impl Schedule {
    /// Takes each stream's weight, its wait, the seconds it has had, and whether it is finished.
    pub(super) fn new(streams: impl Iterator<Item = (f64, f64, f64, bool)>) -> Schedule {
        let lane = |(weight, wait, spent, dry)| Lane {
            weight,
            wait,
            spent,
            cost: QUANTUM,
            last_batch: 0,
            under_way: 0,
            dry,
        };
        Schedule {
            lanes: streams.map(lane).collect(),
            slow: Vec::new(),
            slow_spent: 0.0,
            pace: (0.0, 0),
        }
    }

    pub(super) fn has_work(&self) -> bool {
        self.lanes.iter().any(|lane| !lane.dry)
    }

    pub(super) fn next_batch(&mut self) -> Option<Batch> {
        let open = self
            .lanes
            .iter_mut()
            .enumerate()
            .filter(|(_, lane)| !lane.dry);
        let (stream, lane) =
            open.min_by(|(_, one), (_, two)| one.standing().total_cmp(&two.standing()))?;
        let cases = ((QUANTUM / lane.cost) as usize)
            .min(2 * lane.last_batch)
            .clamp(1, MAX_BATCH);
        lane.last_batch = cases;
        lane.under_way += cases;
        Some(Batch {
            stream,
            cases,
            cost: lane.cost,
        })
    }

    /// Takes back the cases of a batch that were not drawn.
    pub(super) fn give_back(&mut self, stream: usize, cases: usize, dry: bool) {
        self.lanes[stream].under_way -= cases;
        self.lanes[stream].dry |= dry;
    }

    pub(super) fn charge(&mut self, stream: usize, seconds: f64, skipped: bool) {
        let lane = &mut self.lanes[stream];
        lane.under_way -= 1;
        lane.spent += if skipped {
            SKIP_PENALTY * seconds
        } else {
            seconds
        };
        lane.cost += (seconds.max(1e-7) - lane.cost) / (lane.last_batch as f64 + 1.0);
    }

    pub(super) fn note_answer(&mut self, elapsed: Duration) {
        let (mean, count) = &mut self.pace;
        if *count < 32 {
            *count += 1;
            *mean += (elapsed.as_secs_f64() - *mean) / f64::from(*count);
        }
    }

    /// How long a case may take at its first try; `None` until the prover's pace is known.
    pub(super) fn patience(&self) -> Option<Duration> {
        let (mean, count) = self.pace;
        (count > 0).then(|| Duration::from_secs_f64((10.0 * mean).max(MIN_PATIENCE)))
    }

    pub(super) fn postpone(&mut self, case: Case) {
        let size = case.hardened.size();
        let place = self
            .slow
            .partition_point(|waiting| waiting.hardened.size() > size);
        self.slow.insert(place, case);
        if self.slow.len() > SLOW_LANE_CASES {
            self.slow.remove(0);
        }
    }

    /// The smallest postponed case, if the slow lane can afford the full limit. It pays in advance.
    pub(super) fn next_slow(&mut self, limit: Duration) -> Option<Case> {
        let spent: f64 = self.lanes.iter().map(|lane| lane.spent).sum();
        let after = self.slow_spent + limit.as_secs_f64();
        let case = self.slow.pop_if(|_| after <= SLOW_LANE_SHARE * spent)?;
        self.slow_spent = after;
        Some(case)
    }

    /// The smallest postponed case, whatever it costs.
    pub(super) fn last_slow(&mut self) -> Option<Case> {
        self.slow.pop()
    }

    pub(super) fn settle_slow(&mut self, limit: Duration, seconds: f64) {
        self.slow_spent += seconds - limit.as_secs_f64();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_goes_by_weight_however_slow_the_cases() {
        let costs = [1e-5, 0.5, 1e-3, 1e-3];
        let lanes = [(1.0, 0.0), (1.0, 0.0), (2.0, 0.0), (1.0, 1000.0)];
        let mut schedule = Schedule::new(
            lanes
                .into_iter()
                .map(|(weight, wait)| (weight, wait, 0.0, false)),
        );
        let mut spent = [0.0; 4];
        while spent.iter().sum::<f64>() < 40.0 {
            let batch = schedule.next_batch().unwrap();
            for _ in 0..batch.cases {
                schedule.charge(batch.stream, costs[batch.stream], false);
                spent[batch.stream] += costs[batch.stream];
            }
        }
        assert_eq!(
            spent.map(|seconds| (seconds / 10.0_f64).round()),
            [1.0, 1.0, 2.0, 0.0]
        );
    }
}
