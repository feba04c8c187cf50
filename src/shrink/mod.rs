//! The smallest formula for which a predicate holds. Knows no process.
//!
//! [`Shrinker::descend`] takes every edit that makes the formula lighter, until none does.
//! [`Shrinker::wander`] then walks at random among formulas of about that size for which the
//! predicate still holds, and descends from there: bugs that depend on the order of premises or
//! of names have many local minima.

mod edit;

use std::collections::HashMap;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::formula::{Connective, Formula, Id, Node};
use edit::{Edit, Edits};

/// The predicate's way to end the search: its budget is spent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Spent;

/// Size first; then constants, leaves, connectives other than `->`, and distinct atoms.
pub(crate) fn weight(formula: &Formula) -> [usize; 5] {
    let fancy = |node: &&Node| !node.is_leaf() && !matches!(node, Node::Imp(..));
    [
        formula.size(),
        formula
            .nodes()
            .iter()
            .filter(|node| matches!(node, Node::True | Node::False))
            .count(),
        formula.nodes().len(),
        formula.nodes().iter().filter(fancy).count(),
        formula.atoms().len(),
    ]
}

pub(crate) struct Shrinker<'a, P> {
    holds: P,
    /// The connectives and constants that edits may bring in.
    language: &'a [Connective],
    answers: HashMap<Formula, bool>,
    cached_nodes: usize,
    /// The start and each lighter formula found since, the lightest last.
    trail: Vec<Formula>,
}

impl<'a, P: FnMut(&Formula) -> Result<bool, Spent>> Shrinker<'a, P> {
    const CACHED_NODES: usize = 1 << 20;

    /// Descending alone finds the smallest formulas reliably.
    const WANDER_ABOVE: usize = 4;

    /// The predicate is taken to hold of `start`.
    pub(crate) fn new(start: Formula, language: &'a [Connective], holds: P) -> Self {
        Shrinker {
            holds,
            language,
            answers: HashMap::new(),
            cached_nodes: 0,
            trail: vec![start],
        }
    }

    pub(crate) fn into_trail(self) -> Vec<Formula> {
        self.trail
    }

    fn best(&self) -> &Formula {
        &self.trail[self.trail.len() - 1]
    }

    fn test(&mut self, candidate: &Formula) -> Result<bool, Spent> {
        if let Some(&answer) = self.answers.get(candidate) {
            return Ok(answer);
        }
        let answer = (self.holds)(candidate)?;
        self.cached_nodes += candidate.nodes().len();
        if self.cached_nodes > Self::CACHED_NODES {
            self.answers.clear();
            self.cached_nodes = 0;
        }
        self.answers.insert(candidate.clone(), answer);
        if answer && weight(candidate) < weight(self.best()) {
            self.trail.push(candidate.clone());
        }
        Ok(answer)
    }

    /// Goes down to a local minimum, or as far as the budget allows.
    pub(crate) fn descend(&mut self) -> Result<(), Spent> {
        self.descend_from(self.best().clone())?;
        self.tidy_names()
    }

    fn descend_from(&mut self, mut current: Formula) -> Result<Formula, Spent> {
        // Cheap and deep cuts first; the dearer passes run only when those are exhausted.
        let passes: [fn(&Edits<'_>, Id) -> Vec<Edit>; 4] = [
            |edits, at| edits.lifts(at),
            |edits, at| edits.inlinings(at),
            |edits, at| edits.collapses(at),
            |edits, at| edits.plainer(at),
        ];
        let mut pass = 0;
        while pass < passes.len() {
            pass = if self.sweep(&mut current, passes[pass])? {
                0
            } else {
                pass + 1
            };
        }
        Ok(current)
    }

    /// Tries the edits at each node from the root down, and says whether any was taken.
    fn sweep(
        &mut self,
        current: &mut Formula,
        list: fn(&Edits<'_>, Id) -> Vec<Edit>,
    ) -> Result<bool, Spent> {
        let (mut rank, mut improved) = (0, false);
        'nodes: while rank <= current.root() {
            let bound = weight(current);
            for edit in list(
                &Edits {
                    formula: current,
                    language: self.language,
                },
                current.root() - rank,
            ) {
                if let Some(candidate) = edit
                    .apply(current)
                    .filter(|candidate| weight(candidate) < bound)
                    && self.test(&candidate)?
                {
                    (*current, improved) = (candidate, true);
                    continue 'nodes;
                }
            }
            rank += 1;
        }
        Ok(improved)
    }

    /// Looks beyond the local minimum, until many steps in a row have brought nothing.
    pub(crate) fn wander(&mut self, seed: u64) -> Result<(), Spent> {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut current = self.best().clone();
        let mut fruitless = 0;
        while self.best().size() > Self::WANDER_ABOVE
            && fruitless < self.best().size().min(12).pow(4)
        {
            fruitless += 1;
            let record = self.best().size();
            let edits = Edits {
                formula: &current,
                language: self.language,
            };
            let [at, other] = [(); 2].map(|()| rng.random_range(0..=current.root()));
            let options = match rng.random_range(0..10) {
                0..3 => edits.lifts(at),
                3 => edits.inlinings(at),
                4 => edits.collapses(at),
                _ => edits.sidesteps(at, other),
            };
            let Some(candidate) = options
                .choose(&mut rng)
                .and_then(|edit| edit.apply(&current))
            else {
                continue;
            };
            // Uphill steps get rarer with height, which keeps the walk near the record.
            let height = candidate.size().saturating_sub(record);
            let uphill = candidate.size() > current.size();
            if uphill && !rng.random_bool(0.4f64.powi(height as i32)) || !self.test(&candidate)? {
                continue;
            }
            current = candidate;
            if current.size() < record {
                current = self.descend_from(current)?;
                fruitless = 0;
            }
        }
        self.tidy_names()
    }

    /// Renames the atoms `p0`, `p1`, …: by first occurrence, or else keeping their order by name.
    pub(crate) fn tidy_names(&mut self) -> Result<(), Spent> {
        let best = self.best().clone();
        let mut by_name = best.atoms();
        by_name.sort_by_cached_key(|&atom| best.atom_name(atom).into_owned());
        let rank: HashMap<u32, u32> = by_name.into_iter().zip(0..).collect();
        let in_order = best.nodes().iter().map(|node| match node {
            Node::Atom(atom) => Node::Atom(rank[atom]),
            other => *other,
        });
        for renamed in [
            best.canonical(),
            Formula::from_post_order(in_order.collect()),
        ] {
            if renamed == best {
                break;
            }
            if self.test(&renamed)? {
                self.trail.push(renamed);
                break;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::Verdict;
    use crate::prove::{Budget, Prover};
    use crate::transform::Chain;

    fn shrunk(start: &Formula, mut holds: impl FnMut(&Formula) -> bool) -> Formula {
        let mut asked = std::collections::HashSet::new();
        let mut shrinker = Shrinker::new(start.clone(), &Connective::ALL, |formula: &Formula| {
            assert!(asked.insert(formula.clone()), "{formula} was asked twice");
            Ok(holds(formula))
        });
        shrinker
            .descend()
            .and_then(|()| shrinker.wander(0))
            .unwrap();
        shrinker.into_trail().pop().unwrap()
    }

    #[test]
    fn a_hardened_classical_tautology_shrinks_to_a_smallest_one() {
        let mints: Chain = "mints".parse().unwrap();
        let start = mints
            .apply(&"((a -> b) -> a) -> c -> a".parse().unwrap(), 0)
            .unwrap();
        let (mut gold, mut classical) = (Prover::gold(), "classical".parse::<Prover>().unwrap());
        let minimal = shrunk(&start, |formula| {
            let verdict = |prover: &mut Prover| prover.decide(formula, &Budget::default()).unwrap();
            verdict(&mut gold) == Some(Verdict::Unprovable)
                && verdict(&mut classical) == Some(Verdict::Provable)
        });
        assert!(minimal.size() <= 3, "{minimal}");
    }

    #[test]
    fn a_long_chain_of_premises_goes_in_few_steps() {
        let start = format!("{}(x | y) -> z", "a -> ".repeat(2000))
            .parse()
            .unwrap();
        let mut calls = 0;
        let minimal = shrunk(&start, |formula| {
            calls += 1;
            formula
                .nodes()
                .iter()
                .any(|node| matches!(node, Node::Or(..)))
        });
        assert_eq!(minimal.size(), 1);
        assert!(calls < 100, "{calls}");
    }

    #[test]
    fn the_best_so_far_survives_a_spent_budget() {
        let mut calls = 0;
        let start: Formula = "a -> b -> c -> d".parse().unwrap();
        let mut shrinker = Shrinker::new(start, &[], |_: &Formula| {
            calls += 1;
            if calls > 1 { Err(Spent) } else { Ok(true) }
        });
        assert_eq!(shrinker.descend(), Err(Spent));
        assert_eq!(shrinker.into_trail().pop().unwrap().to_string(), "b->c->d");
    }
}
