//! A set of numbers that is mostly a few long runs.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Runs that neither touch nor overlap: from each start to its exclusive end.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Ranges(BTreeMap<u64, u64>);

impl Ranges {
    pub(super) fn below(end: u64) -> Ranges {
        Ranges((end > 0).then_some((0, end)).into_iter().collect())
    }

    pub(super) fn insert(&mut self, number: u64) {
        let end = self.0.remove(&(number + 1)).unwrap_or(number + 1);
        match self.0.range_mut(..=number).next_back() {
            Some((_, reach)) if *reach >= number => *reach = end.max(*reach),
            _ => drop(self.0.insert(number, end)),
        }
    }

    /// The first number from `start` on that is not in the set.
    pub(crate) fn first_gap(&self, start: u64) -> u64 {
        self.0
            .range(..=start)
            .next_back()
            .map_or(start, |(_, &end)| end.max(start))
    }

    /// Whether its numbers are such that no sum of them overflows.
    pub(super) fn is_plausible(&self) -> bool {
        self.0
            .iter()
            .all(|(start, end)| start < end && *end < 1 << 48)
    }

    /// One more than the largest number.
    pub(super) fn end(&self) -> u64 {
        self.0.values().next_back().copied().unwrap_or(0)
    }

    pub(super) fn contains(&self, number: u64) -> bool {
        self.first_gap(number) > number
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn it_behaves_as_a_set_and_joins_its_runs() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let (mut ranges, mut plain) = (Ranges::default(), [false; 41]);
        while plain[..40].contains(&false) {
            let number = rng.random_range(0..40);
            ranges.insert(number);
            plain[number as usize] = true;
            for start in 0..40 {
                assert_eq!(
                    Some(ranges.first_gap(start)),
                    (start..).find(|&n| !plain[n as usize])
                );
            }
        }
        assert_eq!(ranges, Ranges::below(40));
    }
}
