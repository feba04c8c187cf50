//! The search for a countermodel, along a path of unfinished worlds.
//!
//! Each world on the path is there to refute one formula while forcing all that the worlds below
//! it assert. Of the solver's model it keeps only what that takes: formulas that it *asserts* and
//! formulas that it *denies*. A denied `a -> b` whose `a` is false needs a world above. If the
//! solver finds none, the asserted formulas to blame imply `a -> b`; that clause is learnt, and the
//! search restarts from the lowest world that asserts them all.
//!
//! It ends because each world asserts more than the one below, and each learnt clause is false in
//! a model of those before it.

use super::solver::Solver;
use super::worlds::{Set, Worlds};
use crate::check::Part;
use crate::formula::Id;
use crate::prove::Exhausted;
use crate::prove::graph::Graph;

/// An unfinished world.
struct Frame {
    refutes: Id,
    /// How many formulas the worlds below it assert.
    inherited: usize,
    /// Implications that still need a world above, the next one last.
    needs: Vec<Id>,
    successors: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Claim {
    Assert(Id),
    Deny(Id),
}

pub(super) struct Search<'a, 's> {
    graph: &'a Graph,
    solver: &'a mut Solver<'s>,
    path: Vec<Frame>,
    finished: Worlds,
    /// What the path asserts, in order and as a set, and the place on it of the world that does.
    trail: Vec<Id>,
    asserted: Set,
    asserted_at: Vec<u32>,
    /// The number of the model that last denied each formula.
    denied_in: Vec<u64>,
    models: u64,
    claims: Vec<Claim>,
    assumed: Vec<Id>,
}

impl<'a, 's> Search<'a, 's> {
    pub(super) fn new(graph: &'a Graph, solver: &'a mut Solver<'s>) -> Search<'a, 's> {
        Search {
            graph,
            solver,
            path: Vec::new(),
            finished: Worlds::default(),
            trail: Vec::new(),
            asserted: Set::empty(graph),
            asserted_at: vec![0; graph.parts().len()],
            denied_in: vec![0; graph.parts().len()],
            models: 0,
            claims: Vec::new(),
            assumed: Vec::new(),
        }
    }

    /// A countermodel and its root, if there is one.
    pub(super) fn run(mut self) -> Result<Option<(Worlds, usize)>, Exhausted> {
        let mut target = self.graph.root();
        loop {
            if let Some(context) = self.open(target)? {
                if self.path.is_empty() {
                    return Ok(None);
                }
                self.solver.learn(&context, target);
                let lowest = context
                    .iter()
                    .map(|&id| self.asserted_at[id as usize])
                    .max();
                target = self.retreat(lowest.unwrap_or(0) as usize);
                continue;
            }
            match self.next_need()? {
                Ok(need) => target = need,
                Err(root) => return Ok(Some((self.finished, root))),
            }
        }
    }

    /// Extends the path by a world that refutes the target, or returns the asserted formulas
    /// that imply the target.
    fn open(&mut self, target: Id) -> Result<Option<Vec<Id>>, Exhausted> {
        self.assumed.clear();
        let goal = self.graph.unfold(target, |id| self.assumed.push(id));
        let antecedents = self.assumed.len();
        self.assumed.extend(&self.trail);
        if let Some(mut blamed) = self.solver.solve(&self.assumed, goal)? {
            let own = &mut self.assumed[..antecedents];
            own.sort_unstable();
            blamed.retain(|id| own.binary_search(id).is_err());
            return Ok(Some(blamed));
        }
        let inherited = self.trail.len();
        self.claims.push(Claim::Deny(goal));
        let own = self.assumed[..antecedents].iter();
        self.claims.extend(own.map(|&id| Claim::Assert(id)));
        let needs = self.justify()?;
        self.path.push(Frame {
            refutes: target,
            inherited,
            needs,
            successors: Vec::new(),
        });
        Ok(None)
    }

    /// Follows the claims down to atoms by the solver's model, and returns the implications whose
    /// denial this world cannot justify alone.
    fn justify(&mut self) -> Result<Vec<Id>, Exhausted> {
        self.models += 1;
        let mut needs = Vec::new();
        let mut work = self.trail.len();
        for at in 0..self.trail.len() {
            if let Part::Imp(a, b) = self.graph.part(self.trail[at]) {
                self.satisfy(a, b);
            }
        }
        while let Some(claim) = self.claims.pop() {
            work += 1;
            match claim {
                Claim::Assert(id) if !self.asserted.has(id) => self.assert(id),
                Claim::Deny(id) if !self.is_denied(id) => self.deny(id, &mut needs),
                _ => {}
            }
        }
        self.solver.charge(work / 8, 0)?;
        Ok(needs)
    }

    fn is_denied(&self, id: Id) -> bool {
        self.denied_in[id as usize] == self.models
    }

    fn assert(&mut self, id: Id) {
        self.trail.push(id);
        self.asserted.put(id, true);
        self.asserted_at[id as usize] = self.path.len() as u32;
        match self.graph.part(id) {
            Part::And(a, b) => self.claims.extend([Claim::Assert(a), Claim::Assert(b)]),
            Part::Or(a, b) => {
                let second = self.asserted.has(b) || !self.solver.forces(a);
                self.claims.push(Claim::Assert(if second { b } else { a }));
            }
            Part::Imp(a, b) => self.satisfy(a, b),
            Part::Atom(_) | Part::True | Part::False => {}
        }
    }

    /// Makes `a -> b` hold at this world. Those above see to it for themselves.
    fn satisfy(&mut self, a: Id, b: Id) {
        if !self.solver.forces(b) {
            self.claims.push(Claim::Deny(a));
        } else if !self.asserted.has(b) {
            self.claims.push(Claim::Assert(b));
        }
    }

    fn deny(&mut self, id: Id, needs: &mut Vec<Id>) {
        self.denied_in[id as usize] = self.models;
        match self.graph.part(id) {
            Part::And(a, b) => {
                let is_free = self.is_denied(b) || matches!(self.graph.part(b), Part::Atom(_));
                let second = self.solver.forces(a) || is_free && !self.solver.forces(b);
                self.claims.push(Claim::Deny(if second { b } else { a }));
            }
            Part::Or(a, b) => self.claims.extend([Claim::Deny(a), Claim::Deny(b)]),
            Part::Imp(a, b) if self.solver.forces(a) => {
                self.claims.extend([Claim::Assert(a), Claim::Deny(b)]);
            }
            Part::Imp(..) => needs.push(id),
            Part::Atom(_) | Part::True | Part::False => {}
        }
    }

    /// Finishes worlds until one has a need that no finished world meets; or else returns the
    /// root of the whole countermodel.
    fn next_need(&mut self) -> Result<Result<Id, usize>, Exhausted> {
        let size = self.graph.parts().len();
        loop {
            let top = self.path.len() - 1;
            let frame = &mut self.path[top];
            let world = match frame.needs.pop() {
                Some(need) => {
                    let searched = self.finished.len().min(Worlds::RECENT);
                    self.solver.charge(1 + searched / 32, 8)?;
                    let Some(world) = self.finished.refuting(&self.asserted, need) else {
                        return Ok(Ok(need));
                    };
                    world
                }
                None => {
                    self.solver.charge(size / 32, 128 + size / 8)?;
                    let successors = std::mem::take(&mut frame.successors);
                    let world = self.finished.add(self.graph, &self.asserted, successors);
                    self.retreat(top);
                    world
                }
            };
            // A world above that does the job of one on the path takes its place.
            let refuted = |frame: &Frame| !self.finished.forces(world, frame.refutes);
            if let Some(lowest) = self.path.iter().position(refuted) {
                self.retreat(lowest);
            }
            match self.path.last_mut() {
                Some(frame) => frame.successors.push(world),
                None => return Ok(Err(world)),
            }
        }
    }

    /// Drops a world of the path and those above it, and returns what it was to refute.
    fn retreat(&mut self, place: usize) -> Id {
        let Frame {
            refutes, inherited, ..
        } = self.path[place];
        self.path.truncate(place);
        for id in self.trail.drain(inherited..) {
            self.asserted.put(id, false);
        }
        refutes
    }
}
