//! `random-sk`: the types of random expressions over the combinators S and K.

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::super::GaveUp;
use super::super::options::Options;
use super::super::types::{Type, Types};
use super::Sampler;
use super::remy::Tree;
use crate::formula::{Formula, MAX_SIZE, Verdict};
use crate::prove::{Lambda, LambdaNode};

/// The nodes that may be drawn for one formula.
const PATIENCE: usize = 200_000_000;

pub(in crate::generate) struct Combinators {
    size: usize,
    min_type: usize,
    tree: Tree,
    /// Bit `n` tells whether leaf `2n` is S.
    leaves: [u64; 4],
    types: Types,
}

impl Combinators {
    pub(in crate::generate) fn new(options: &Options, size: usize) -> Combinators {
        Combinators {
            size,
            min_type: options.min_type,
            tree: Tree::default(),
            leaves: [0; 4],
            types: Types::default(),
        }
    }

    fn is_s(&self, leaf: u32) -> bool {
        self.leaves[leaf as usize / 128] >> (leaf / 2 % 64) & 1 == 1
    }

    fn infer(&mut self, node: u32) -> Option<Type> {
        if let Some((function, argument)) = self.tree.children(node) {
            let (function, argument) = (self.infer(function)?, self.infer(argument)?);
            let (from, to) = self.types.split(function);
            return self.types.unify(from, argument).then_some(to);
        }
        let is_s = self.is_s(node);
        let types = &mut self.types;
        let (a, b) = (types.variable(), types.variable());
        if !is_s {
            let rest = types.arrow(b, a);
            return Some(types.arrow(a, rest));
        }
        let c = types.variable();
        let (b_c, a_b, a_c) = (types.arrow(b, c), types.arrow(a, b), types.arrow(a, c));
        let (first, rest) = (types.arrow(a, b_c), types.arrow(a_b, a_c));
        Some(types.arrow(first, rest))
    }
}

impl Sampler for Combinators {
    const KNOWN: Option<Verdict> = Some(Verdict::Provable);

    fn draw(&mut self, rng: &mut ChaCha8Rng, _: u64, formula: &mut Formula) -> Result<(), GaveUp> {
        for _ in 0..PATIENCE / (self.size + 20) {
            self.tree.grow(self.size, rng);
            rng.fill(&mut self.leaves[..=self.size / 64]);
            self.types.clear();
            if let Some(found) = self.infer(self.tree.root())
                && (self.min_type..=MAX_SIZE).contains(&self.types.size(found))
            {
                self.types.write(found, formula);
                return Ok(());
            }
        }
        Err(
            "found no typable expression with so large a type; lower min-type, or try a size nearer 60",
        )
    }

    fn term(&self) -> Option<Lambda> {
        use LambdaNode::{Abstraction as L, Application as A, Variable as V};
        let (mut nodes, mut visits) = (Vec::new(), vec![self.tree.root()]);
        while let Some(node) = visits.pop() {
            match self.tree.children(node) {
                Some((function, argument)) => {
                    nodes.push(A);
                    visits.extend([argument, function]);
                }
                None if self.is_s(node) => nodes.extend([L, L, L, A, A, V(2), V(0), A, V(1), V(0)]),
                None => nodes.extend([L, L, V(1)]),
            }
        }
        Some(Lambda::from_pre_order(nodes))
    }
}
