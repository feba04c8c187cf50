//! Refuting a question by counting, where resolution would take exponential time.
//!
//! A *pigeon* is a disjunction that must hold, and its *seats* are its disjuncts. Two seats
//! *clash* if unit propagation from one makes the other false. A *hole* is a set of seats that all
//! clash with one another. If no matching gives each pigeon a hole, then by Hall's theorem some
//! pigeons have fewer holes between them than their number. All this is read off the clauses, so
//! names and order play no part. Pigeons and holes are chosen greedily, and may be missed.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use batsat::Lit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{self, Logic, forced, formula};
use super::propagate::Propagator;
use crate::check::Part;
use crate::formula::Id;
use crate::prove::graph::Graph;
use crate::prove::{Exhausted, Meter};

/// The steps that one try may take, for each part of the formula.
const EFFORT: u64 = 64;

/// More pigeons than holes, each given by its seats.
pub(super) struct Crowd {
    pub(super) pigeons: Vec<Vec<Id>>,
    pub(super) holes: Vec<Vec<Id>>,
}

pub(super) fn find(
    graph: &Graph,
    logic: Logic,
    lemmas: &[Vec<Lit>],
    assumed: &[Lit],
    meter: &mut Meter,
) -> Result<Option<Crowd>, Exhausted> {
    let size = graph.parts().len();
    meter.spend(2 * (size + lemmas.len()) as u64)?;
    let mut units = Propagator::new(size);
    let mut splits = FxHashSet::default();
    let mut consistent = true;
    let mut add = |clause: &[Lit]| {
        let clause = units.store(clause.to_vec());
        consistent = consistent && units.activate(clause).is_ok();
    };
    clauses::generate(graph, logic, |clause, _| {
        if let [x, a, _] = *clause
            && a.sign()
        {
            splits.insert(formula(x));
        }
        add(clause);
    });
    lemmas.iter().for_each(|lemma| add(lemma));
    if !consistent || units.assume(assumed.iter().copied()).is_err() {
        return Ok(None);
    }
    let mut finder = Finder {
        units,
        meter,
        effort: EFFORT * size as u64,
    };
    match finder.crowd(graph, &splits) {
        Ok(crowd) => Ok(crowd),
        // Only the end of the whole budget is the caller's concern.
        Err(Exhausted) => meter.spend(1).map(|()| None),
    }
}

struct Finder<'a> {
    units: Propagator,
    meter: &'a mut Meter,
    effort: u64,
}

impl Finder<'_> {
    fn spend(&mut self, visits: usize) -> Result<(), Exhausted> {
        let steps = self.units.take_steps() + visits as u64 / 4;
        self.effort = self.effort.checked_sub(steps).ok_or(Exhausted)?;
        self.meter.spend(steps)
    }

    fn crowd(&mut self, graph: &Graph, splits: &FxHashSet<Id>) -> Result<Option<Crowd>, Exhausted> {
        let pigeons = self.pigeons(graph, splits)?;
        let holes = self.holes(&pigeons)?;
        let hole_of: FxHashMap<Id, usize> = (holes.iter().enumerate())
            .flat_map(|(hole, seats)| seats.iter().map(move |&seat| (seat, hole)))
            .collect();
        let choices: Vec<Vec<usize>> = (pigeons.iter())
            .map(|seats| seats.iter().map(|seat| hole_of[seat]).collect())
            .collect();
        Ok(self.unmatched(&choices, holes.len())?.map(|crowded| {
            let used: BTreeSet<usize> = crowded.iter().flat_map(|&p| choices[p].clone()).collect();
            Crowd {
                pigeons: crowded.iter().map(|&p| pigeons[p].clone()).collect(),
                holes: used.iter().map(|&hole| holes[hole].clone()).collect(),
            }
        }))
    }

    /// Disjunctions that must hold and do not yet, no two of which share a seat.
    fn pigeons(
        &mut self,
        graph: &Graph,
        splits: &FxHashSet<Id>,
    ) -> Result<Vec<Vec<Id>>, Exhausted> {
        let mut found = Vec::new();
        for at in 0..self.units.trail().len() {
            let lit = self.units.trail()[at];
            if !lit.sign() || !splits.contains(&formula(lit)) {
                continue;
            }
            let (mut seats, mut pending) = (Vec::new(), vec![formula(lit)]);
            while let Some(id) = pending.pop() {
                self.spend(0)?;
                match graph.part(id) {
                    _ if self.units.holds(!forced(id)) => {}
                    Part::Or(a, b) => pending.extend([a, b]),
                    _ => seats.push(id),
                }
            }
            seats.sort_unstable();
            seats.dedup();
            if !seats.iter().any(|&seat| self.units.holds(forced(seat))) {
                found.push(seats);
            }
        }
        // Where each hole must also be filled, the pigeons are the shorter disjunctions.
        found.sort_by_key(Vec::len);
        let mut taken = FxHashSet::default();
        found.retain(|seats| {
            let apart = seats.iter().all(|seat| !taken.contains(seat));
            taken.extend(seats.iter().copied().filter(|_| apart));
            apart
        });
        Ok(found)
    }

    /// Divides the seats into holes.
    fn holes(&mut self, pigeons: &[Vec<Id>]) -> Result<Vec<Vec<Id>>, Exhausted> {
        let mut seats = pigeons.concat();
        let owner: FxHashMap<Id, usize> = (pigeons.iter().enumerate())
            .flat_map(|(pigeon, seats)| seats.iter().map(move |&seat| (seat, pigeon)))
            .collect();
        let mut rivals: FxHashMap<Id, BTreeSet<Id>> =
            seats.iter().map(|&seat| (seat, BTreeSet::new())).collect();
        let base = self.units.trail().len();
        for &seat in &seats {
            if self.units.assume([forced(seat)]).is_ok() {
                let falsified = self.units.trail()[base..].iter().filter(|lit| !lit.sign());
                for other in falsified.map(|&lit| formula(lit)) {
                    // That a pigeon takes only one seat is of no use, and would mislead.
                    if owner
                        .get(&other)
                        .is_some_and(|&pigeon| pigeon != owner[&seat])
                    {
                        rivals.entry(seat).or_default().insert(other);
                        rivals.entry(other).or_default().insert(seat);
                    }
                }
            }
            self.spend(self.units.trail().len() - base)?;
            self.units.undo(base);
        }
        let most_rivals_first = |seat: &Id| Reverse(rivals[seat].len());
        seats.sort_by_key(most_rivals_first);
        let mut placed = FxHashSet::default();
        let mut holes = Vec::new();
        for seat in seats {
            if !placed.insert(seat) {
                continue;
            }
            let mut hole = vec![seat];
            let mut candidates: Vec<Id> = rivals[&seat].iter().copied().collect();
            candidates.sort_by_key(most_rivals_first);
            for other in candidates {
                self.spend(hole.len())?;
                if hole.iter().all(|own| rivals[own].contains(&other)) && placed.insert(other) {
                    hole.push(other);
                }
            }
            holes.push(hole);
        }
        Ok(holes)
    }

    /// Matches pigeons to holes by augmenting paths. When one is left over, the pigeons that its
    /// paths reach are one more than their holes.
    fn unmatched(
        &mut self,
        choices: &[Vec<usize>],
        holes: usize,
    ) -> Result<Option<Vec<usize>>, Exhausted> {
        let mut tenant: Vec<Option<usize>> = vec![None; holes];
        let mut home: Vec<Option<usize>> = vec![None; choices.len()];
        'pigeons: for newcomer in 0..choices.len() {
            let mut reached = vec![newcomer];
            let mut wanted_by = FxHashMap::default();
            let mut next = 0;
            while let Some(&pigeon) = reached.get(next) {
                next += 1;
                self.spend(choices[pigeon].len())?;
                for &hole in &choices[pigeon] {
                    if wanted_by.contains_key(&hole) {
                        continue;
                    }
                    wanted_by.insert(hole, pigeon);
                    if let Some(other) = tenant[hole] {
                        reached.push(other);
                        continue;
                    }
                    let mut vacant = Some(hole);
                    while let Some(hole) = vacant {
                        tenant[hole] = Some(wanted_by[&hole]);
                        vacant = home[wanted_by[&hole]].replace(hole);
                    }
                    continue 'pigeons;
                }
            }
            return Ok(Some(reached));
        }
        Ok(None)
    }
}
