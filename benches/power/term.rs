//! The prover's formulas, and the simplifications that it makes before searching.

use std::collections::HashMap;
use std::rc::Rc;

use proverfuzz::formula::{Formula, Node};

use crate::faults::Fault;

/// A negation is an implication of `False`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Shape {
    Atom(usize),
    True,
    False,
    And(Term, Term),
    Or(Term, Term),
    Imp(Term, Term),
    Iff(Term, Term),
}

pub type Term = Rc<Shape>;

use Shape::{And, Atom, False, Iff, Imp, Or, True};

pub fn imp(a: &Term, b: &Term) -> Term {
    Rc::new(Imp(a.clone(), b.clone()))
}

pub fn not(a: &Term) -> Term {
    imp(a, &Rc::new(False))
}

pub fn negated(term: &Term) -> Option<&Term> {
    match &**term {
        Imp(a, b) if **b == False => Some(a),
        _ => None,
    }
}

pub fn parts(term: &Term) -> Option<(&Term, &Term)> {
    match &**term {
        And(a, b) | Or(a, b) | Imp(a, b) | Iff(a, b) => Some((a, b)),
        _ => None,
    }
}

#[derive(Clone, Copy)]
pub struct Planted(pub Option<Fault>);

impl Planted {
    pub fn is(self, fault: Fault) -> bool {
        self.0 == Some(fault)
    }

    pub fn read(self, formula: &Formula) -> Term {
        let mut numbers: HashMap<String, usize> = HashMap::new();
        let mut terms: Vec<Term> = Vec::new();
        for node in formula.nodes() {
            let part = |id: u32| terms[id as usize].clone();
            let shape = match *node {
                Node::Atom(atom) => {
                    let name = formula.atom_name(atom);
                    let key = match self.0 {
                        Some(Fault::NamesCut) => name
                            .chars()
                            .take(2 + usize::from(name.starts_with("nv")))
                            .collect(),
                        Some(Fault::NamesByNumber) => {
                            name.chars().filter(char::is_ascii_digit).collect()
                        }
                        _ => name.into_owned(),
                    };
                    let next = numbers.len();
                    Atom(*numbers.entry(key).or_insert(next))
                }
                Node::True => True,
                Node::False => False,
                Node::Not(a) => Imp(part(a), Rc::new(False)),
                Node::And(a, b) => And(part(a), part(b)),
                Node::Or(a, b) => Or(part(a), part(b)),
                Node::Imp(a, b) => Imp(part(a), part(b)),
                Node::Iff(a, b) => Iff(part(a), part(b)),
            };
            terms.push(Rc::new(shape));
        }
        let term = self.simplify(&terms[formula.root() as usize], &[]);
        let mut signs = vec![[false; 2]; numbers.len()];
        self.note_signs(&term, true, 0, &mut signs);
        self.simplify(&term, &signs)
    }

    /// Notes for each atom whether it occurs negatively, and whether positively.
    fn note_signs(self, term: &Term, positive: bool, depth: usize, signs: &mut [[bool; 2]]) {
        let mut visit = |part, sign| self.note_signs(part, sign, depth + 1, signs);
        match &**term {
            Atom(atom) => signs[*atom][usize::from(positive)] = true,
            Imp(a, b) => {
                visit(
                    a,
                    positive == (self.is(Fault::PurityFlipsOnce) && depth > 3),
                );
                visit(b, positive);
            }
            Iff(a, b) if positive || !self.is(Fault::PurityIgnoresIff) => {
                [(a, true), (a, false), (b, true), (b, false)]
                    .into_iter()
                    .for_each(|(part, sign)| visit(part, sign));
            }
            _ => parts(term)
                .into_iter()
                .for_each(|(a, b)| [a, b].into_iter().for_each(|part| visit(part, positive))),
        }
    }

    /// Folds constants. An atom of one sign becomes the constant that is worst for the goal.
    fn simplify(self, term: &Term, signs: &[[bool; 2]]) -> Term {
        let Some((a, b)) = parts(term) else {
            return match &**term {
                Atom(atom) if signs.get(*atom) == Some(&[true, false]) => Rc::new(True),
                Atom(atom) if signs.get(*atom) == Some(&[false, true]) => Rc::new(False),
                _ => term.clone(),
            };
        };
        if self.is(Fault::TrueOr)
            && matches!((&**term, &**b), (And(..), Or(left, _)) if **left == True)
        {
            return Rc::new(True);
        }
        let (a, b) = (self.simplify(a, signs), self.simplify(b, signs));
        match (&**term, &*a, &*b) {
            (Iff(..), False, Iff(..)) if self.is(Fault::IffFalse) => a,
            (And(..), False, _)
            | (Or(..), True, _)
            | (And(..) | Iff(..), _, True)
            | (Or(..), _, False) => a,
            (And(..), _, False)
            | (Or(..) | Imp(..), _, True)
            | (And(..) | Imp(..) | Iff(..), True, _)
            | (Or(..), False, _) => b,
            (Imp(..), False, _) => Rc::new(True),
            (Iff(..), False, _) => not(&b),
            (Iff(..), _, False) => not(&a),
            (And(..) | Or(..), ..) if self.same(&a, &b, 0) => a,
            (Imp(..) | Iff(..), ..) if self.same(&a, &b, 0) => Rc::new(True),
            (Iff(..), Iff(inner, other), _) if self.is(Fault::IffCancels) && *other == b => {
                inner.clone()
            }
            (And(..), ..) => Rc::new(And(a, b)),
            (Or(..), ..) => Rc::new(Or(a, b)),
            (Iff(..), ..) => Rc::new(Iff(a, b)),
            _ => self
                .classical_shortcut(&a, &b)
                .unwrap_or_else(|| imp(&a, &b)),
        }
    }

    /// A rewrite of `a -> b` that only classical logic allows.
    fn classical_shortcut(self, a: &Term, b: &Term) -> Option<Term> {
        match (self.0?, &**a, &**b) {
            (Fault::FourNegations, _, False) => negated(negated(negated(a)?)?).cloned(),
            (Fault::DeMorgan, And(c, d), False) => Some(Rc::new(Or(not(c), not(d)))),
            (Fault::Contraposition, ..) => Some(imp(negated(b)?, negated(a)?)),
            (Fault::KreiselPutnam, _, Or(c, d)) => {
                negated(a).map(|_| Rc::new(Or(imp(a, c), imp(a, d))))
            }
            (Fault::Peirce, Imp(c, d), _) => (c == b && parts(d).is_some()).then(|| b.clone()),
            _ => None,
        }
    }

    fn same(self, one: &Term, two: &Term, depth: usize) -> bool {
        if depth >= 3 && self.is(Fault::ShallowEquality) {
            return true;
        }
        let (Some((a, b)), Some((c, d))) = (parts(one), parts(two)) else {
            return one == two;
        };
        let both = |c, d| self.same(a, c, depth + 1) && self.same(b, d, depth + 1);
        let unordered =
            !matches!(**one, Imp(..)) || depth > 0 && self.is(Fault::UnorderedImplications);
        std::mem::discriminant(&**one) == std::mem::discriminant(&**two)
            && (both(c, d) || unordered && both(d, c))
    }
}
