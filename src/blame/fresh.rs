//! The formulas of the campaign that a repair must pass.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::case::Case;
use super::near;
use crate::config::CampaignTable;
use crate::formula::{Connective, Formula};
use crate::halt::Halt;
use crate::record::{Done, Shard};
use crate::search::{Feed, Streams};
use crate::transform::Chain;

/// Larger formulas take most of a campaign's time, and seldom show what a small one does not.
const LARGEST: usize = 120;
const FIRST_LARGEST: usize = 20;

/// The streams of the default campaign in turn. An edit is most likely to be wrong close to what
/// it cures, so neighbours of the failures come between them.
pub(super) struct Fresh {
    feeds: Vec<(Feed, Chain)>,
    failures: Vec<Case>,
    language: Vec<Connective>,
    largest: usize,
    rng: ChaCha8Rng,
}

impl Fresh {
    pub(super) fn new(
        seed: u64,
        failures: Vec<Case>,
        language: &[Connective],
    ) -> Result<Fresh, Halt> {
        let streams = Streams::new(&CampaignTable::default())?.all.into_iter();
        let feeds = streams.map(|it| (it.feed(seed, Shard::WHOLE, Done::default()), it.chain));
        Ok(Fresh {
            feeds: feeds.collect(),
            failures,
            language: language.to_vec(),
            largest: FIRST_LARGEST,
            rng: ChaCha8Rng::seed_from_u64(seed),
        })
    }

    /// Sizes grow with each round and fall back after a slow case, which costs as much as a
    /// hundred others.
    pub(super) fn note_slow(&mut self) {
        self.largest = self.largest * 3 / 4;
    }

    /// One formula of each stream, and half as many neighbours.
    pub(super) fn round(&mut self) -> Vec<Formula> {
        self.largest = (self.largest + 2).min(LARGEST);
        let (mut round, rng) = (Vec::new(), &mut self.rng);
        self.feeds.retain_mut(|(feed, chain)| {
            let Ok((_, Ok(drawn))) = feed.draw() else {
                return false;
            };
            let hardened = chain.apply(&drawn.formula, rng.random());
            round.extend(hardened.ok().filter(|it| it.size() <= self.largest));
            drawn.formula.size() <= LARGEST
        });
        for _ in 0..=round.len() / 2 {
            let failure = &self.failures[rng.random_range(0..self.failures.len())];
            let once = near::neighbour(&failure.formula, &self.language, rng);
            round.push(near::neighbour(&once, &self.language, rng));
        }
        round
    }
}
