//! A type checker for lambda terms that shares no code with the crate.

use std::collections::HashMap;
use std::slice::Iter;

use proverfuzz::formula::{Formula, Id, Node};
use proverfuzz::prove::{Lambda, LambdaNode};

#[derive(Clone, PartialEq)]
enum Type {
    Unknown(usize),
    Atom(u32),
    Arrow(Box<Type>, Box<Type>),
}

fn arrow(from: Type, to: Type) -> Type {
    Type::Arrow(Box::new(from), Box::new(to))
}

#[derive(Default)]
struct Solver(Vec<Option<Type>>);

impl Solver {
    fn unknown(&mut self) -> Type {
        self.0.push(None);
        Type::Unknown(self.0.len() - 1)
    }

    fn solved(&self, of: &Type) -> Type {
        match of {
            Type::Unknown(n) => self.0[*n]
                .as_ref()
                .map_or(of.clone(), |value| self.solved(value)),
            Type::Atom(_) => of.clone(),
            Type::Arrow(from, to) => arrow(self.solved(from), self.solved(to)),
        }
    }

    fn equate(&mut self, a: &Type, b: &Type) -> Option<()> {
        fn holds(of: &Type, part: &Type) -> bool {
            of == part
                || matches!(of, Type::Arrow(from, to) if holds(from, part) || holds(to, part))
        }
        match (self.solved(a), self.solved(b)) {
            (a, b) if a == b => Some(()),
            (Type::Unknown(n), other) | (other, Type::Unknown(n)) => {
                (!holds(&other, &Type::Unknown(n))).then(|| self.0[n] = Some(other))
            }
            (Type::Arrow(a, b), Type::Arrow(c, d)) => {
                self.equate(&a, &c)?;
                self.equate(&b, &d)
            }
            _ => None,
        }
    }

    fn infer(&mut self, nodes: &mut Iter<LambdaNode>, scope: &mut Vec<Type>) -> Option<Type> {
        match *nodes.next()? {
            LambdaNode::Variable(index) => scope.iter().rev().nth(index as usize).cloned(),
            LambdaNode::Abstraction => {
                scope.push(self.unknown());
                let body = self.infer(nodes, scope)?;
                Some(arrow(scope.pop()?, body))
            }
            LambdaNode::Application => {
                let (function, argument) = (self.infer(nodes, scope)?, self.infer(nodes, scope)?);
                let result = self.unknown();
                self.equate(&function, &arrow(argument, result.clone()))?;
                Some(result)
            }
        }
    }
}

fn type_of(formula: &Formula, id: Id) -> Type {
    match formula.node(id) {
        Node::Atom(atom) => Type::Atom(atom),
        Node::Imp(a, b) => arrow(type_of(formula, a), type_of(formula, b)),
        _ => panic!("{formula} is not a type"),
    }
}

/// How a formula relates to a term's principal type.
#[derive(Debug, PartialEq)]
pub enum Typing {
    Principal,
    Instance,
    Wrong,
}

pub fn typing(term: &Lambda, formula: &Formula) -> Typing {
    fn renames(general: &Type, special: &Type, sources: &mut HashMap<u32, usize>) -> bool {
        match (general, special) {
            (Type::Unknown(n), Type::Atom(atom)) => sources.entry(*atom).or_insert(*n) == n,
            (Type::Arrow(a, b), Type::Arrow(c, d)) => {
                renames(a, c, sources) && renames(b, d, sources)
            }
            _ => false,
        }
    }
    let (mut solver, mut nodes) = (Solver::default(), term.nodes().iter());
    let Some(inferred) = solver.infer(&mut nodes, &mut Vec::new()) else {
        return Typing::Wrong;
    };
    let (principal, claimed) = (solver.solved(&inferred), type_of(formula, formula.root()));
    if nodes.next().is_some() || solver.equate(&principal, &claimed).is_none() {
        Typing::Wrong
    } else if renames(&principal, &claimed, &mut HashMap::new()) {
        Typing::Principal
    } else {
        Typing::Instance
    }
}
