//! Random formulas: near a given one, or small and unrelated.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::formula::{Builder, Connective, Formula, Id, Node};

/// The formula with one part changed.
pub(super) fn neighbour(formula: &Formula, language: &[Connective], rng: &mut impl Rng) -> Formula {
    let mut builder = Builder::holding(formula);
    let leaves = (0..=formula.root()).filter(|&id| matches!(formula.node(id), Node::Atom(_)));
    let mut atoms: Vec<Id> = leaves.collect();
    atoms.push(builder.fresh("q"));
    let at = rng.random_range(0..=formula.root());
    let children: Vec<Id> = formula.node(at).children().collect();
    let size = [0, 0, 0, 1, 2][rng.random_range(0..5)];
    let other = grown(&mut builder, size, &atoms, language, rng);
    let connective = any(language, |own| !is_constant(own), rng);
    let new = match (rng.random_range(0..8), &children[..], connective) {
        (0, [_, ..], _) => *children.choose(rng).expect("it has some"),
        (1, &[a, b], _) => builder.add(formula.node(at).map(|id| if id == a { b } else { a })),
        (2, &[a, b], Some(connective)) => builder.add(connective.over(a, b)),
        (3 | 4, _, Some(connective)) => builder.add(connective.over(at, other)),
        (5, _, Some(connective)) => builder.add(connective.over(other, at)),
        _ => other,
    };
    let mut rebuilt: Vec<Id> = Vec::with_capacity(formula.nodes().len());
    for (id, node) in (0..).zip(formula.nodes()) {
        let copy = builder.add(node.map(|child| rebuilt[child as usize]));
        rebuilt.push(if id == at { new } else { copy });
    }
    let changed = builder.finish(rebuilt[formula.root() as usize]);
    changed.unwrap_or_else(|_| formula.clone())
}

/// A formula with this many connectives, over few atoms so that many are theorems.
pub(super) fn unrelated(size: usize, language: &[Connective], rng: &mut impl Rng) -> Formula {
    let mut builder = Builder::default();
    let atoms: Vec<Id> = (0..rng.random_range(1..4))
        .map(|atom| builder.add(Node::Atom(atom)))
        .collect();
    let root = grown(&mut builder, size, &atoms, language, rng);
    builder.finish(root).expect("it is small")
}

fn is_constant(connective: Connective) -> bool {
    matches!(connective, Connective::True | Connective::False)
}

fn any(
    language: &[Connective],
    wanted: impl Fn(Connective) -> bool,
    rng: &mut impl Rng,
) -> Option<Connective> {
    // Implication is what sets this logic apart.
    let weight = |&own: &Connective| u8::from(wanted(own)) * (1 + u8::from(own == Connective::Imp));
    language.choose_weighted(rng, weight).ok().copied()
}

fn grown(
    builder: &mut Builder,
    size: usize,
    atoms: &[Id],
    language: &[Connective],
    rng: &mut impl Rng,
) -> Id {
    let connective = match size {
        0 => any(language, is_constant, rng).filter(|_| rng.random_bool(0.1)),
        _ => any(language, |own| !is_constant(own), rng),
    };
    let (a, b) = match connective {
        None => return *atoms.choose(rng).expect("there is an atom"),
        Some(Connective::True | Connective::False) => (0, 0),
        Some(Connective::Not) => (grown(builder, size - 1, atoms, language, rng), 0),
        Some(_) => {
            let left = rng.random_range(0..size);
            let a = grown(builder, left, atoms, language, rng);
            (a, grown(builder, size - 1 - left, atoms, language, rng))
        }
    };
    builder.add(connective.expect("matched above").over(a, b))
}
