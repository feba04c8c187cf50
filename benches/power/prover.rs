//! A prover with the shortcuts that real ones have, in which one fault at a time can be planted.
//!
//! It searches Dyckhoff's contraction-free calculus with the invertible rules first, gives up
//! on an atomic goal that no assumption ends in, and remembers the sequents that failed.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use proverfuzz::formula::Formula;

use crate::faults::Fault;
use crate::term::Shape::{And, Atom, False, Iff, Imp, Or, True};
use crate::term::{Planted, Term, imp, negated, not, parts};

const STEPS: u32 = 20_000;
const DEPTH: usize = 400;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Context {
    atoms: BTreeSet<usize>,
    /// Implications from an atom that is not known yet.
    waiting: Vec<(usize, Term)>,
    /// `(c -> d) -> b` as `[c, d, b]`.
    nested: Vec<[Term; 3]>,
    disjunctions: Vec<(Term, Term)>,
}

struct Search {
    planted: Planted,
    steps: u32,
    depth: usize,
    nesting: usize,
    failed: HashSet<(Context, Option<Term>)>,
}

/// `None` if the search is too long.
pub fn decide(formula: &Formula, planted: Planted) -> Option<bool> {
    if formula.size() > 2000 {
        return None;
    }
    let mut search = Search {
        planted,
        steps: 0,
        depth: 0,
        nesting: 0,
        failed: HashSet::new(),
    };
    search.prove(Context::default(), Vec::new(), &planted.read(formula))
}

impl Search {
    fn is(&self, fault: Fault) -> bool {
        self.planted.is(fault)
    }

    fn prove(&mut self, mut context: Context, mut fresh: Vec<Term>, goal: &Term) -> Option<bool> {
        self.steps += 1;
        if self.steps > STEPS || self.depth > DEPTH {
            return None;
        }
        while let Some(assumption) = fresh.pop() {
            if *assumption == False {
                return Some(true);
            }
            self.assume(&assumption, &mut context, &mut fresh);
        }
        self.depth += 1;
        let proved = self.conclude(context, goal);
        self.depth -= 1;
        proved
    }

    fn assume(&self, assumption: &Term, context: &mut Context, fresh: &mut Vec<Term>) {
        match &**assumption {
            Atom(atom)
                if context.atoms.insert(*atom)
                    && !(self.is(Fault::WaitingAsleep) && self.nesting > 1) =>
            {
                let woken = context
                    .waiting
                    .extract_if(.., |(needed, _)| needed == atom)
                    .map(|(_, result)| result);
                fresh.extend(woken.take(if self.is(Fault::WaitingFiresOnce) {
                    1
                } else {
                    usize::MAX
                }));
            }
            And(a, b) => fresh.extend([b.clone(), a.clone()]),
            Or(a, b) => {
                context.disjunctions.push((a.clone(), b.clone()));
                if self.is(Fault::OrOnce) && context.disjunctions.len() > 2 {
                    context.disjunctions.remove(0);
                }
            }
            Iff(a, b)
                if self.is(Fault::IffLeftOneWay) && matches!((&**a, &**b), (Imp(..), Imp(..))) =>
            {
                fresh.push(imp(a, b))
            }
            Iff(a, b) => fresh.extend([imp(a, b), imp(b, a)]),
            Imp(a, b) => self.assume_implication(a, b, context, fresh),
            Atom(_) | True | False => {}
        }
    }

    fn assume_implication(&self, a: &Term, b: &Term, context: &mut Context, fresh: &mut Vec<Term>) {
        let known = |term: &Term| matches!(**term, Atom(atom) if context.atoms.contains(&atom));
        if known(b)
            || self.is(Fault::SubsumedByHead)
                && matches!(&**b, Imp(middle, _) if known(middle) && middle != a && !known(a))
        {
            return;
        }
        match &**a {
            False => {}
            Atom(atom) if !known(a) => {
                let rivals = context
                    .waiting
                    .iter()
                    .filter(|(needed, _)| needed == atom)
                    .count();
                if !(self.is(Fault::WaitingReplaced) && rivals >= 2
                    || self.is(Fault::ContextFull) && context.waiting.len() >= 10)
                {
                    context.waiting.push((*atom, b.clone()));
                }
            }
            Atom(_) | True => fresh.push(b.clone()),
            And(c, d) if self.is(Fault::CurryDropsOr) && matches!(**d, Or(..)) => {
                fresh.push(imp(c, b))
            }
            And(c, d) => fresh.push(imp(c, &imp(d, b))),
            Or(c, d) if self.is(Fault::SplitDropsImp) && matches!(**d, Imp(..)) => {
                fresh.push(imp(c, b))
            }
            Or(c, d) => fresh.extend([imp(c, b), imp(d, b)]),
            Iff(c, d) if self.is(Fault::IffPremiseOneWay) && parts(c).and(parts(d)).is_some() => {
                fresh.push(imp(&imp(c, d), b))
            }
            Iff(c, d) => fresh.push(imp(&imp(c, d), &imp(&imp(d, c), b))),
            Imp(c, d) => {
                let repeats = |[c2, d2, b2]: &[Term; 3]| {
                    ((c, d) == (c2, d2) || self.is(Fault::NestedSameResult))
                        && (b == b2 || self.is(Fault::NestedSamePremise))
                };
                if !context.nested.iter().any(repeats) {
                    context.nested.push([c.clone(), d.clone(), b.clone()]);
                }
            }
        }
    }

    fn conclude(&mut self, mut context: Context, goal: &Term) -> Option<bool> {
        match &**goal {
            True => return Some(true),
            Atom(atom) if context.atoms.contains(atom) => return Some(true),
            Imp(a, b) => return self.prove(context, vec![a.clone()], b),
            And(a, b) => {
                return Some(
                    self.prove(context.clone(), vec![], a)? && self.prove(context, vec![], b)?,
                );
            }
            Iff(a, b) => return self.conclude(context, &Rc::new(And(imp(a, b), imp(b, a)))),
            Or(a, b) if self.is(Fault::GlivenkoForOr) && negated(a).and(negated(b)).is_some() => {
                return self.prove(context, vec![not(goal)], &Rc::new(False));
            }
            _ => {}
        }
        if let Some((a, b)) = context.disjunctions.pop() {
            let first = self.prove(context.clone(), vec![a.clone()], goal)?;
            let leaked = match &*a {
                And(c, _) if self.is(Fault::OrLeaks) => vec![c.clone(), b],
                _ => vec![b],
            };
            return Some(first && self.prove(context, leaked, goal)?);
        }
        let mut key = (
            context.clone(),
            Some(goal.clone())
                .filter(|_| !self.is(Fault::MemoIgnoresGoal) || context.nested.len() < 2),
        );
        if self.is(Fault::MemoIgnoresAtoms) && !context.nested.is_empty() {
            key.0.atoms.clear();
        }
        let proved = !self.failed.contains(&key) && self.choose(context, goal)?;
        if !proved {
            self.failed.insert(key);
        }
        Some(proved)
    }

    /// The rules that may have to be taken back.
    fn choose(&mut self, context: Context, goal: &Term) -> Option<bool> {
        if let Or(a, b) = &**goal {
            if self.prove(context.clone(), vec![], a)? || self.prove(context.clone(), vec![], b)? {
                return Some(true);
            }
            if self.is(Fault::OrRightCommits) {
                return Some(false);
            }
        } else {
            let mut results = context
                .waiting
                .iter()
                .map(|(_, result)| result)
                .chain(context.nested.iter().map(|[.., result]| result));
            if !results.any(|result| self.ends_in(result, goal)) {
                return Some(false);
            }
        }
        let tried = match self.planted.0 {
            Some(Fault::NestedFirstOnly) => 1,
            Some(Fault::NestedFirstThree) => 3,
            Some(Fault::NestedDepth) if self.nesting >= 3 => 0,
            _ => usize::MAX,
        };
        for place in 0..context.nested.len().min(tried) {
            let mut others = context.clone();
            let [c, d, b] = others.nested.remove(place);
            let helper = match self.planted.0 {
                Some(Fault::NestedDropsHelper) => Rc::new(True),
                Some(Fault::NestedWrongHelper) if matches!(*c, And(..)) => imp(&c, &b),
                _ => imp(&d, &b),
            };
            self.nesting += 1;
            let premise = self.prove(others.clone(), vec![c, helper], &d);
            self.nesting -= 1;
            if premise? {
                if self.is(Fault::NestedForgetsTried) {
                    others.nested.drain(..place);
                }
                return self.prove(others, vec![b], goal);
            }
        }
        Some(false)
    }

    /// Whether an assumption could yield the goal, or `false`.
    fn ends_in(&self, term: &Term, goal: &Term) -> bool {
        match &**term {
            False => **goal == False || !self.is(Fault::HeadsIgnoreFalse),
            Imp(_, b) => self.ends_in(b, goal),
            And(a, _) if self.is(Fault::HeadsIgnoreAnd) => self.ends_in(a, goal),
            Iff(_, b) if self.is(Fault::HeadsIgnoreIff) => self.ends_in(b, goal),
            And(a, b) | Or(a, b) | Iff(a, b) => self.ends_in(a, goal) || self.ends_in(b, goal),
            Atom(_) | True => term == goal,
        }
    }
}
