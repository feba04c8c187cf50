//! The clauses that hold at every world, given by polarity.
//!
//! A subformula on the left of the sequent is only ever used, and one on the right only ever
//! proved, so each gets the clauses for its side alone.

use batsat::{Lit, Var};

use crate::check::Part;
use crate::formula::Id;
use crate::prove::graph::{FALSE, Graph, TRUE};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Logic {
    Intuitionistic,
    Classical,
}

/// "The world forces this formula."
pub(super) fn forced(id: Id) -> Lit {
    Lit::new(Var::unsafe_from_idx(id), true)
}

pub(super) fn formula(lit: Lit) -> Id {
    lit.var().idx()
}

/// Why a clause holds.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Premise,
    Axiom(Id),
}

pub(super) fn generate(graph: &Graph, logic: Logic, mut emit: impl FnMut(&[Lit], Source)) {
    const LEFT: u8 = 1;
    const RIGHT: u8 = 2;
    let mut sides = vec![0; graph.parts().len()];
    emit(&[!forced(FALSE)], Source::Axiom(FALSE));
    emit(&[forced(TRUE)], Source::Axiom(TRUE));
    let goal = graph.unfold(graph.root(), |premise| {
        sides[premise as usize] |= LEFT;
        emit(&[forced(premise)], Source::Premise);
    });
    sides[goal as usize] |= RIGHT;
    for (at, &part) in graph.parts().iter().enumerate().rev() {
        let (Part::And(i, j) | Part::Or(i, j) | Part::Imp(i, j)) = part else {
            continue;
        };
        let (own, is_imp) = (sides[at], matches!(part, Part::Imp(..)));
        let opposite = (own & LEFT) << 1 | (own & RIGHT) >> 1;
        sides[i as usize] |= if is_imp { opposite } else { own };
        sides[j as usize] |= own;
        let (x, a, b) = (forced(at as Id), forced(i), forced(j));
        let mut emit = |side: u8, clauses: &[&[Lit]]| {
            for clause in clauses.iter().filter(|_| own & side != 0) {
                emit(clause, Source::Axiom(at as Id));
            }
        };
        match part {
            Part::And(..) => {
                emit(LEFT, &[&[!x, a], &[!x, b]]);
                emit(RIGHT, &[&[!a, !b, x]]);
            }
            Part::Or(..) => {
                emit(LEFT, &[&[!x, a, b]]);
                emit(RIGHT, &[&[!a, x], &[!b, x]]);
            }
            _ => {
                emit(LEFT, &[&[!x, !a, b]]);
                emit(RIGHT, &[&[!b, x]]);
                if logic == Logic::Classical {
                    emit(RIGHT, &[&[a, x]]);
                }
            }
        }
    }
}
