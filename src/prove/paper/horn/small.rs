//! The Horn search for formulas of at most 64 nodes and atoms, where a set is one word.
//!
//! A sequent is then three words passed by value, with nothing to allocate or undo. That is what
//! counting hundreds of millions of small formulas needs.

use crate::formula::Node;
use crate::prove::{Exhausted, Meter};

const WIDTH: usize = u64::BITS as usize;

#[derive(Clone, Copy, Default)]
struct Clause {
    /// The set of just its head.
    head: u64,
    /// The atoms of its body.
    atoms: u64,
    /// The positions of the clauses in its body.
    nested: u64,
}

#[derive(Clone, Copy, Default)]
struct Sequent {
    facts: u64,
    /// The positions of the clauses that are assumed.
    open: u64,
    /// The positions of the body elements that have been proved.
    proved: u64,
}

/// The clause at each position of a formula.
pub(super) struct Small([Clause; WIDTH]);

impl Default for Small {
    fn default() -> Small {
        Small([Clause::default(); WIDTH])
    }
}

#[inline]
fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then_some(set.trailing_zeros() as usize % WIDTH);
        set &= set.wrapping_sub(1);
        member
    })
}

impl Small {
    /// Whether an implicational formula is provable, unless it does not fit.
    #[inline]
    pub(super) fn search(
        &mut self,
        nodes: &[Node],
        meter: &mut Meter,
    ) -> Option<Result<bool, Exhausted>> {
        if nodes.len() > WIDTH {
            return None;
        }
        // A conclusion stands just before its implication, so each clause extends the last.
        let mut clause = Clause::default();
        for (position, node) in nodes.iter().enumerate() {
            match *node {
                Node::Atom(atom) => {
                    clause = Clause {
                        head: 1u64.checked_shl(atom)?,
                        atoms: 0,
                        nested: 0,
                    }
                }
                Node::Imp(premise, _) => {
                    let element = &self.0[premise as usize % WIDTH];
                    let is_atom = element.atoms | element.nested == 0;
                    clause.atoms |= if is_atom { element.head } else { 0 };
                    clause.nested |= u64::from(!is_atom) << premise;
                }
                _ => return None,
            }
            self.0[position] = clause;
        }
        Some(self.prove(clause, Sequent::default(), meter))
    }

    #[inline(always)]
    fn prove(
        &mut self,
        goal: Clause,
        mut sequent: Sequent,
        meter: &mut Meter,
    ) -> Result<bool, Exhausted> {
        sequent.facts |= goal.atoms;
        sequent.open |= goal.nested;
        while sequent.facts & goal.head == 0 {
            // The heads that are missing, and the clauses that need no further atom.
            let (mut heads, mut ready) = (0, 0);
            for position in members(sequent.open) {
                let clause = &self.0[position];
                heads |= clause.head;
                let useful = (clause.atoms & !sequent.facts) | (clause.head & sequent.facts) == 0;
                ready |= u64::from(useful) << position;
            }
            if heads & goal.head == 0
                || ready == 0
                || !self.reach_a_head(ready, &mut sequent, meter)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Proves the whole body of one of the ready clauses, and makes its head a fact.
    fn reach_a_head(
        &mut self,
        ready: u64,
        sequent: &mut Sequent,
        meter: &mut Meter,
    ) -> Result<bool, Exhausted> {
        meter.spend(1)?;
        'clauses: for position in members(ready) {
            let Clause { head, nested, .. } = self.0[position];
            let others = sequent.open & !(1 << position);
            for element in members(nested & !sequent.proved) {
                let goal = self.0[element];
                // The position before a clause is the rest of that clause, which is never assumed
                // by itself. So it is free to hold `h:-[d]`.
                let lemma = (element - 1) % WIDTH;
                self.0[lemma] = Clause {
                    head,
                    atoms: goal.head,
                    nested: 0,
                };
                if !self.prove(
                    goal,
                    Sequent {
                        open: others | 1 << lemma,
                        ..*sequent
                    },
                    meter,
                )? {
                    continue 'clauses;
                }
                sequent.proved |= 1 << element;
            }
            (sequent.facts, sequent.open) = (sequent.facts | head, others);
            return Ok(true);
        }
        Ok(false)
    }
}
