//! The failures of one class that are kept for triage, in bounded memory however many there are.
//!
//! A rare bug must survive a flood from a common one. So witnesses are shelved by the rules that
//! they call for, and it is always the fullest shelf that gives up its largest.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Label, Rules, Witness};

const WRONG_ANSWERS: usize = 600;
const OTHERS: usize = 8;
const BYTES: usize = 1 << 19;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Pool {
    pub(crate) label: Label,
    /// How many failures it has been offered.
    pub(crate) count: u64,
    /// The best first, on each shelf. Checkpoints share them.
    shelves: BTreeMap<Rules, Vec<Arc<Witness>>>,
}

fn bytes(witness: &Witness) -> usize {
    witness.row.source.len() + witness.row.formula.len() + witness.row.sent.len()
}

impl Pool {
    pub(super) fn new(label: Label) -> Pool {
        Pool {
            label,
            count: 0,
            shelves: BTreeMap::new(),
        }
    }

    pub(super) fn offer(&mut self, witness: Witness) {
        let by_rules = self.label.kind.is_wrong_answer();
        // Confirming a limit takes as long as the limit, so a witness that has been is worth more.
        let rank = |one: &Witness| {
            (
                !by_rules && !one.row.confirmed,
                one.history.is_empty(),
                one.size,
            )
        };
        let (key, most) = if by_rules {
            (witness.rules, WRONG_ANSWERS)
        } else {
            (Rules::default(), OTHERS)
        };
        let kept: usize = self.shelves.values().map(Vec::len).sum();
        let fullest = self.shelves.values().map(Vec::len).max().unwrap_or(0);
        let shelf = self.shelves.entry(key).or_default();
        let place = shelf.partition_point(|other| rank(other) <= rank(&witness));
        let hopeless = kept >= most && place + 1 >= fullest && place == shelf.len() && place > 0;
        if hopeless || shelf.iter().any(|other| other.row.sent == witness.row.sent) {
            return;
        }
        shelf.insert(place, Arc::new(witness));
        let (mut kept, mut held) = (kept + 1, self.witnesses().map(bytes).sum::<usize>());
        while kept > most || held > BYTES && kept > 1 {
            let burden =
                |shelf: &Vec<Arc<Witness>>| (shelf.len(), shelf.last().map(|last| last.size));
            let Some((&key, shelf)) = self
                .shelves
                .iter_mut()
                .max_by_key(|(_, shelf)| burden(shelf))
            else {
                break;
            };
            held -= shelf.pop().as_deref().map_or(0, bytes);
            kept -= 1;
            if shelf.is_empty() {
                self.shelves.remove(&key);
            }
        }
    }

    pub(crate) fn witnesses(&self) -> impl Iterator<Item = &Witness> {
        self.shelves.values().flatten().map(Arc::as_ref)
    }

    /// The best of each shelf, then the second best of each, and so on.
    pub(crate) fn unexamined(&self) -> Vec<&Witness> {
        let shelved = self
            .shelves
            .values()
            .flat_map(|shelf| shelf.iter().enumerate());
        let mut ranked: Vec<_> = shelved.filter(|(_, witness)| !witness.examined).collect();
        ranked.sort_by_key(|(place, witness)| (*place, witness.size));
        ranked.into_iter().map(|(_, witness)| &**witness).collect()
    }

    pub(super) fn mark_examined(&mut self, seen: impl Fn(&Witness) -> bool) {
        for witness in self.shelves.values_mut().flatten() {
            if seen(witness) {
                Arc::make_mut(witness).examined = true;
            }
        }
    }
}
