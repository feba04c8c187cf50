//! `hprove` and `ahprove`: LJT on nested Horn clauses.
//!
//! ```text
//! g, Γ ⊢ g        false, Γ ⊢ g
//! Γ ⊢ h:-Bs                 if  Bs, Γ ⊢ h
//! h:-[a|Bs], a, Γ ⊢ g       if  h:-Bs, a, Γ ⊢ g
//! h:-[(d:-Cs)|Bs], Γ ⊢ g    if  h:-[d], Γ ⊢ d:-Cs  and  h:-Bs, Γ ⊢ g
//! ```
//!
//! Any element of a body may be picked, and `h:-[]` is the atom `h`. A goal fails at once unless
//! it, or `false`, is the head of an assumption. The last rule duplicates only the atom `d`, so a
//! sequent never outgrows the formula. Clauses are read straight from the formula's nodes.

use super::context::{Context, descend};
use crate::formula::{Builder, Formula, Id, Node, Verdict, horn};
use crate::prove::{Exhausted, Meter, Search};

/// A head as a fact of the context: this for `false`, and for an atom its number plus one.
const FALSE: u32 = 0;

/// The head of a clause: its node and its fact.
#[inline]
fn head_of(nodes: &[Node], mut clause: Id) -> (Id, u32) {
    loop {
        match nodes[clause as usize] {
            Node::Imp(_, rest) => clause = rest,
            Node::Atom(atom) => return (clause, atom + 1),
            _ => return (clause, FALSE),
        }
    }
}

/// An assumption. What is left to prove of its body is `bodies[start..end]`.
#[derive(Clone, Copy)]
struct Clause {
    head: u32,
    start: u32,
    end: u32,
}

#[derive(Default)]
pub(crate) struct Hprove {
    context: Context<Clause>,
    bodies: Vec<Id>,
}

impl Hprove {
    fn search(&mut self, nodes: &[Node], goal: Id, meter: &mut Meter) -> Result<bool, Exhausted> {
        self.context.restore(0);
        self.bodies.clear();
        self.prove(nodes, goal, 1, meter)
    }

    fn assume(&mut self, nodes: &[Node], mut clause: Id) {
        let start = self.bodies.len() as u32;
        while let Node::Imp(element, rest) = nodes[clause as usize] {
            self.bodies.push(element);
            clause = rest;
        }
        let (head, end) = (head_of(nodes, clause).1, self.bodies.len() as u32);
        self.keep(Clause { head, start, end });
    }

    #[inline]
    fn keep(&mut self, clause: Clause) {
        if clause.start == clause.end {
            self.context.learn(clause.head, ());
        } else {
            self.context.push(clause);
        }
    }

    /// Leaves its assumptions in the context, for the caller to undo.
    fn prove(
        &mut self,
        nodes: &[Node],
        mut clause: Id,
        depth: usize,
        meter: &mut Meter,
    ) -> Result<bool, Exhausted> {
        let before = self.bodies.len() + self.context.mark();
        while let Node::Imp(premise, rest) = nodes[clause as usize] {
            self.assume(nodes, premise);
            clause = rest;
        }
        meter.spend((self.bodies.len() + self.context.mark() - before) as u64 / 16)?;
        let goal = head_of(nodes, clause).1;
        loop {
            if self.context.knows(goal) || self.context.knows(FALSE) {
                return Ok(true);
            }
            meter.spend(self.context.scan_cost())?;
            let useful = |clause: &Clause| clause.head == goal || clause.head == FALSE;
            if !self.context.open().iter().any(useful) || !self.shorten(nodes, depth, meter)? {
                return Ok(false);
            }
        }
    }

    /// Removes from some body an element that holds, if there is one.
    fn shorten(
        &mut self,
        nodes: &[Node],
        depth: usize,
        meter: &mut Meter,
    ) -> Result<bool, Exhausted> {
        for place in (0..self.context.open().len()).rev() {
            let clause = self.context.open()[place];
            if self.context.knows(clause.head) {
                continue;
            }
            meter.spend(u64::from(clause.end - clause.start) / 16)?;
            for at in clause.start as usize..clause.end as usize {
                let element = self.bodies[at];
                let holds = match nodes[element as usize] {
                    Node::Imp(..) => self.prove_nested(nodes, place, element, depth + 1, meter)?,
                    _ => self.context.knows(head_of(nodes, element).1),
                };
                if holds {
                    // Backtracking restores `end` but not the order, which no loop relies on: a
                    // clause is out of the context while one of its elements is being proved.
                    let end = clause.end - 1;
                    self.bodies.swap(at, end as usize);
                    self.context.take(place);
                    self.keep(Clause { end, ..clause });
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn prove_nested(
        &mut self,
        nodes: &[Node],
        place: usize,
        element: Id,
        depth: usize,
        meter: &mut Meter,
    ) -> Result<bool, Exhausted> {
        let (mark, start) = (self.context.mark(), self.bodies.len() as u32);
        let head = self.context.take(place).head;
        self.bodies.push(head_of(nodes, element).0);
        self.context.push(Clause {
            head,
            start,
            end: start + 1,
        });
        let bytes = self.context.bytes() + size_of_val(&self.bodies[..]);
        let proved = descend(depth, bytes, meter, |meter| {
            self.prove(nodes, element, depth, meter)
        })?;
        self.context.restore(mark);
        self.bodies.truncate(start as usize);
        Ok(proved)
    }
}

impl Search for Hprove {
    fn decide(&mut self, formula: &Formula, meter: &mut Meter) -> Result<Verdict, Exhausted> {
        self.search(formula.nodes(), formula.root(), meter)
            .map(Verdict::of)
    }
}

#[derive(Default)]
pub(super) struct Ahprove(Hprove);

impl Search for Ahprove {
    fn decide(&mut self, formula: &Formula, meter: &mut Meter) -> Result<Verdict, Exhausted> {
        let mut builder = Builder::holding(formula);
        let mut made = 0;
        let clauses = horn::clauses(formula, &mut builder, |work| {
            made += work;
            meter.hold(made * 2 * size_of::<Node>())?;
            meter.spend(1 + work as u64 / 16)
        })?;
        for clause in clauses {
            meter.spend(1)?;
            if !self.0.search(builder.nodes(), clause, meter)? {
                return Ok(Verdict::Unprovable);
            }
        }
        Ok(Verdict::Provable)
    }
}
