//! How long a prover took, in a fixed amount of memory however many cases there are.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Timing {
    /// From the smallest size of a band to its number of cases and their total seconds.
    by_size: BTreeMap<u64, (u64, f64)>,
    /// From the fewest microseconds of a band to its number of cases.
    by_time: BTreeMap<u64, u64>,
}

/// The low end of a number's band, and the band's width: exact below 16, then eight to a doubling.
fn band(number: u64) -> (u64, u64) {
    let shift = number.max(1).ilog2().saturating_sub(3);
    (number >> shift << shift, 1 << shift)
}

impl Timing {
    /// Notes a case that was answered rightly.
    pub(crate) fn solved(&mut self, size: usize, elapsed: Duration) {
        let (cases, seconds) = self.by_size.entry(band(size as u64).0).or_default();
        *cases += 1;
        *seconds += elapsed.as_secs_f64();
        *self
            .by_time
            .entry(band(elapsed.as_micros() as u64).0)
            .or_default() += 1;
    }

    pub(super) fn absorb(&mut self, other: &Timing) {
        for (size, (cases, seconds)) in &other.by_size {
            let own = self.by_size.entry(*size).or_default();
            *own = (own.0 + cases, own.1 + seconds);
        }
        for (micros, cases) in &other.by_time {
            *self.by_time.entry(*micros).or_default() += cases;
        }
    }

    /// Size against mean seconds.
    pub(crate) fn time_by_size(&self) -> Vec<(f64, f64)> {
        self.by_size
            .iter()
            .map(|(&size, &(cases, seconds))| (size as f64, seconds / cases as f64))
            .collect()
    }

    /// Seconds against the number of cases that were each solved within them.
    pub(crate) fn solved_by_time(&self) -> Vec<(f64, f64)> {
        let mut solved = 0.0;
        let step = |(&micros, &cases): (&u64, &u64)| {
            solved += cases as f64;
            ((micros as f64 + band(micros).1 as f64) / 1e6, solved)
        };
        self.by_time.iter().map(step).collect()
    }
}
