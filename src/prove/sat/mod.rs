//! SAT-based proof search, after Claessen and Rosén (2015) and Fiorentini (CADE 2021).
//!
//! Each subformula is a variable of a SAT solver, meaning "this world forces it". Clauses say all
//! that `&`, `|` and `->` mean within one world. The one thing they cannot say is that a world
//! which does not force `a -> b` has one above it with `a` and without `b`: the search looks for
//! those worlds, and learns a clause wherever there is none.

mod clauses;
mod elaborate;
mod pigeons;
mod propagate;
mod search;
mod solver;
mod worlds;

use self::clauses::Logic;
use self::search::Search;
use self::solver::Solver;
use super::graph::Graph;
use super::{Exhausted, Meter};
use crate::check::Evidence;
use crate::formula::{Formula, Verdict};

pub(super) fn decide(graph: &Graph, meter: &mut Meter) -> Result<Verdict, Exhausted> {
    let mut solver = Solver::new(graph, Logic::Intuitionistic, None, meter)?;
    let model = Search::new(graph, &mut solver).run()?;
    Ok(Verdict::of(model.is_none()))
}

pub(super) fn decide_classically(graph: &Graph, meter: &mut Meter) -> Result<Verdict, Exhausted> {
    let mut solver = Solver::new(graph, Logic::Classical, None, meter)?;
    let goal = graph.unfold(graph.root(), |_| {});
    Ok(Verdict::of(solver.solve(&[], goal)?.is_some()))
}

pub(super) fn evidence(
    formula: &Formula,
    graph: Graph,
    meter: &mut Meter,
) -> Result<Evidence, Exhausted> {
    let mut log = Vec::new();
    let mut solver = Solver::new(&graph, Logic::Intuitionistic, Some(&mut log), meter)?;
    let worlds = Search::new(&graph, &mut solver).run()?;
    drop(solver);
    if let Some((worlds, root)) = worlds {
        let model = worlds.model(root, &graph, meter)?;
        return Ok(Evidence::Countermodel(
            model.into_small(formula, &graph, meter)?,
        ));
    }
    let certificate = elaborate::certificate(&graph, log, meter)?;
    Ok(Evidence::Certificate(graph.into_table(), certificate))
}
