//! The SAT solver, asked for one world at a time, under a budget and with a log for proofs.
//!
//! The solver branches only on formulas that share a clause with another positive literal. The
//! other clauses are Horn, so once propagation ends, "false" for all that is left is a model.

use std::cell::RefCell;

use batsat::{Callbacks, ClauseKind, EmptyTheory, Lit, SolverInterface, SolverOpts, lbool};

use super::clauses::{self, Logic, forced, formula};
use super::pigeons::{self, Crowd};
use crate::formula::Id;
use crate::prove::graph::Graph;
use crate::prove::{Exhausted, Meter};

/// Conflicts in one question before it is examined for a counting argument.
const FIRST_PATIENCE: u64 = 100;
const BYTES_A_PART: usize = 320;

/// How the solver came by its clauses.
pub(super) enum Event {
    /// A clause that follows by unit propagation.
    Learnt(Vec<Lit>),
    Forgotten(Vec<Lit>),
    /// These formulas give this implication, since with its antecedents they give its end.
    Introduced(Vec<Id>, Id),
    Counted(Vec<Lit>, Crowd),
}

struct Monitor<'a> {
    meter: RefCell<&'a mut Meter>,
    log: Option<&'a mut Vec<Event>>,
    /// An estimate of all that the search holds.
    bytes: usize,
    conflicts: u64,
    patience: u64,
    /// A conflict costs more in a larger problem, and the solver does not report as it goes.
    steps_a_conflict: u64,
}

impl Monitor<'_> {
    fn spend(&self, steps: u64) -> Result<(), Exhausted> {
        let mut meter = self.meter.borrow_mut();
        meter.spend(steps)?;
        meter.hold(self.bytes)
    }

    fn record(&mut self, literals: usize, event: impl FnOnce() -> Event) {
        if let Some(log) = &mut self.log {
            self.bytes += 128 + 4 * literals;
            log.push(event());
        }
    }
}

impl Callbacks for Monitor<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.conflicts += 1;
        self.bytes += 48 + 8 * clause.len();
        self.record(clause.len(), || Event::Learnt(clause.to_vec()));
        // A budget that has run out stays so, and `stop` is asked next.
        let _ = self.spend(self.steps_a_conflict + clause.len() as u64);
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.bytes = self.bytes.saturating_sub(48 + 8 * clause.len());
        self.record(clause.len(), || Event::Forgotten(clause.to_vec()));
    }

    fn stop(&self) -> bool {
        self.spend(1).is_err() || self.conflicts > self.patience
    }
}

pub(super) struct Solver<'a> {
    graph: &'a Graph,
    logic: Logic,
    inner: batsat::Solver<Monitor<'a>>,
    theory: EmptyTheory,
    /// The learnt implications, which counting may build on.
    lemmas: Vec<Vec<Lit>>,
    literals: Vec<Lit>,
}

impl<'a> Solver<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        logic: Logic,
        log: Option<&'a mut Vec<Event>>,
        meter: &'a mut Meter,
    ) -> Result<Solver<'a>, Exhausted> {
        let size = graph.parts().len();
        let monitor = Monitor {
            meter: RefCell::new(meter),
            log,
            bytes: size * BYTES_A_PART,
            conflicts: 0,
            patience: FIRST_PATIENCE,
            steps_a_conflict: 4 + size.isqrt() as u64,
        };
        monitor.spend(2 * size as u64)?;
        let mut branches = vec![false; size];
        clauses::generate(graph, logic, |clause, _| {
            if let [.., a, b] = *clause
                && a.sign()
                && b.sign()
            {
                branches[formula(a) as usize] = true;
                branches[formula(b) as usize] = true;
            }
        });
        let options = SolverOpts {
            min_learnts_lim: 2000,
            ..SolverOpts::default()
        };
        let mut inner = batsat::Solver::new(options, monitor);
        for branch in branches {
            inner.new_var(lbool::UNDEF, branch);
        }
        let mut literals = Vec::new();
        clauses::generate(graph, logic, |clause, _| {
            clause.clone_into(&mut literals);
            inner.add_clause_reuse(&mut literals);
        });
        Ok(Solver {
            graph,
            logic,
            inner,
            theory: EmptyTheory::new(),
            lemmas: Vec::new(),
            literals,
        })
    }

    /// Charges the search's own work and memory to the budget.
    pub(super) fn charge(&mut self, steps: usize, bytes: usize) -> Result<(), Exhausted> {
        self.inner.cb_mut().bytes += bytes;
        self.inner.cb().spend(steps as u64)
    }

    /// Seeks a world that forces the assumptions and not the goal, to be read with
    /// [`Solver::forces`]. If there is none, returns the assumptions that are to blame.
    pub(super) fn solve(&mut self, assumed: &[Id], goal: Id) -> Result<Option<Vec<Id>>, Exhausted> {
        self.inner.pop_model(&mut self.theory);
        self.literals.clear();
        self.literals.push(!forced(goal));
        let open = |&lit: &Lit| self.inner.raw_value_lit(lit) != lbool::TRUE;
        (self.literals).extend(assumed.iter().map(|&id| forced(id)).filter(open));
        loop {
            self.inner.cb_mut().conflicts = 0;
            let before = self.inner.num_propagations();
            let theory = &mut self.theory;
            let answer = (self.inner).solve_limited_preserving_trail_th(theory, &self.literals);
            let propagations = (self.inner.num_propagations() - before) as usize;
            self.charge(
                2 + (propagations + assumed.len()) / 4 + self.graph.parts().len() / 64,
                0,
            )?;
            if answer == lbool::TRUE {
                return Ok(None);
            }
            self.inner.pop_model(&mut self.theory);
            if answer == lbool::FALSE {
                let blamed = self.inner.unsat_core().iter().filter(|lit| !lit.sign());
                return Ok(Some(blamed.map(|&lit| formula(lit)).collect()));
            }
            self.count()?;
        }
    }

    /// Whether the world that was just found forces the formula.
    pub(super) fn forces(&self, id: Id) -> bool {
        self.inner.raw_value_lit(forced(id)) == lbool::TRUE
    }

    pub(super) fn learn(&mut self, context: &[Id], implication: Id) {
        let monitor = self.inner.cb_mut();
        monitor.bytes += 96 + 12 * context.len();
        monitor.record(context.len(), || {
            Event::Introduced(context.to_vec(), implication)
        });
        let left = context.iter().map(|&id| !forced(id));
        let mut clause: Vec<Lit> = left.chain([forced(implication)]).collect();
        self.lemmas.push(clause.clone());
        self.inner.add_clause_reuse(&mut clause);
    }

    /// Tries to settle the current question by counting. Each failure makes the next try rarer.
    fn count(&mut self) -> Result<(), Exhausted> {
        let monitor = self.inner.cb_mut();
        let meter = monitor.meter.get_mut();
        match pigeons::find(self.graph, self.logic, &self.lemmas, &self.literals, meter)? {
            Some(crowd) => {
                let mut clause: Vec<Lit> = self.literals.iter().map(|&lit| !lit).collect();
                monitor.record(clause.len(), || Event::Counted(clause.clone(), crowd));
                self.inner.add_clause_reuse(&mut clause);
            }
            None => monitor.patience = monitor.patience.saturating_mul(8),
        }
        Ok(())
    }
}
