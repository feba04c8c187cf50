//! Which clauses or lines of a prover the cases of a run reached.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Coverage {
    /// `clause` or `line`
    pub(crate) unit: String,
    /// The cases that ran while it was measured.
    pub(crate) cases: u64,
    /// By file and line.
    pub(crate) spots: Vec<Spot>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Spot {
    pub(crate) file: PathBuf,
    pub(crate) line: usize,
    /// Which of the clauses that start on this line it is, from 0.
    pub(crate) nth: usize,
    pub(crate) name: String,
    /// Its first line.
    pub(crate) source: String,
    pub(crate) reached: bool,
}

impl Coverage {
    /// Adds what another shard, or the rest of a run, has reached.
    pub(super) fn join(whole: &mut Option<Coverage>, mut part: Coverage) {
        if let Some(earlier) = whole.take() {
            part.cases = part.cases.saturating_add(earlier.cases);
            part.spots.extend(earlier.spots);
        }
        let place = |spot: &Spot| (spot.file.clone(), spot.line, spot.nth);
        part.spots
            .sort_by_cached_key(|spot| (place(spot), !spot.reached));
        part.spots.dedup_by_key(|spot| place(spot));
        *whole = Some(part);
    }

    pub(crate) fn unreached(&self) -> impl Iterator<Item = &Spot> {
        self.spots.iter().filter(|spot| !spot.reached)
    }
}
