//! The rules of Dyckhoff's sequent calculus that a formula's shape calls for.
//!
//! Assuming a premise, modus ponens on an atom and the axiom are left out, as nearly every formula
//! needs them. Failures are told apart by the rest.

use std::ops::BitOr;

use serde::{Deserialize, Serialize};

use crate::formula::{Connective, Formula, Node};

/// Stored as its place in this list, so new ones go to the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rule {
    AndPremise,
    AndGoal,
    /// A premise `A & B -> C`, and so on.
    AndCondition,
    OrPremise,
    OrGoal,
    OrCondition,
    ImpCondition,
    IffPremise,
    /// Provers define `<->`, `~` and the constants in one place more often than rule by rule.
    IffToProve,
    Not,
    True,
    False,
    /// No rule at all, but the atoms, order or number of the premises. Only experiments show it.
    Context,
}

/// Each rule with its connective and its words.
#[rustfmt::skip]
const RULES: [(Rule, Connective, &str); 12] = [
    (Rule::AndPremise, Connective::And, "a premise A & B"),
    (Rule::AndGoal, Connective::And, "a goal A & B"),
    (Rule::AndCondition, Connective::And, "a premise (A & B) -> C"),
    (Rule::OrPremise, Connective::Or, "a premise A | B"),
    (Rule::OrGoal, Connective::Or, "a goal A | B"),
    (Rule::OrCondition, Connective::Or, "a premise (A | B) -> C"),
    (Rule::ImpCondition, Connective::Imp, "a premise (A -> B) -> C"),
    (Rule::IffPremise, Connective::Iff, "a premise A <-> B"),
    (Rule::IffToProve, Connective::Iff, "an A <-> B to be proved"),
    (Rule::Not, Connective::Not, "a negation"),
    (Rule::True, Connective::True, "the constant true"),
    (Rule::False, Connective::False, "the constant false"),
];

/// Where a part stands once the rules above it have been applied, as bits.
const PREMISE: u8 = 1;
const GOAL: u8 = 2;
const CONDITION: u8 = 4;
const ANYWHERE: u8 = PREMISE | GOAL | CONDITION;

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub(crate) struct Rules(u32);

impl From<Rule> for Rules {
    fn from(rule: Rule) -> Rules {
        Rules(1 << rule as u32)
    }
}

impl BitOr for Rules {
    type Output = Rules;

    fn bitor(self, other: Rules) -> Rules {
        Rules(self.0 | other.0)
    }
}

impl FromIterator<Rules> for Rules {
    fn from_iter<I: IntoIterator<Item = Rules>>(all: I) -> Rules {
        all.into_iter().fold(Rules(0), BitOr::bitor)
    }
}

impl Rules {
    pub(crate) const CONTEXT: Rules = Rules(1 << Rule::Context as u32);

    pub(crate) fn of(formula: &Formula) -> Rules {
        let mut places = vec![0; formula.nodes().len()];
        places[formula.root() as usize] = GOAL;
        let mut rules = Rules::default();
        for (id, &node) in formula.nodes().iter().enumerate().rev() {
            let place = places[id];
            rules = rules | Rules::at(node, place);
            let given = |bits: u8, to: u8| if place & bits == 0 { 0 } else { to };
            // Proving (A -> B) -> C assumes A and B -> C, and seeks B.
            let left = given(PREMISE, CONDITION) | given(GOAL | CONDITION, PREMISE);
            let (a, b) = match node {
                Node::Imp(..) | Node::Not(_) => (left, place | given(CONDITION, GOAL)),
                Node::Iff(..) => [left | place | given(CONDITION, GOAL); 2].into(),
                _ => (place, place),
            };
            for (child, place) in node.children().zip([a, b]) {
                places[child as usize] = place;
            }
        }
        rules
    }

    /// The rules for a node's connective, wherever it stands.
    pub(crate) fn anywhere(node: Node) -> Rules {
        Rules::at(node, ANYWHERE)
    }

    pub(crate) fn as_premise(node: Node) -> Rules {
        Rules::at(node, PREMISE)
    }

    pub(crate) fn as_goal(node: Node) -> Rules {
        Rules::at(node, GOAL)
    }

    pub(crate) fn as_condition(node: Node) -> Rules {
        Rules::at(node, CONDITION)
    }

    fn at(node: Node, place: u8) -> Rules {
        use Rule::*;
        let only = |bit: u8, rule: Rule| {
            if place & bit == 0 {
                Rules(0)
            } else {
                rule.into()
            }
        };
        let [premise, goal, condition] = match node {
            Node::Atom(_) => return Rules(0),
            Node::Imp(..) => return only(CONDITION, ImpCondition),
            Node::Not(_) => return only(CONDITION, ImpCondition) | Not.into(),
            Node::And(..) => [AndPremise, AndGoal, AndCondition],
            Node::Or(..) => [OrPremise, OrGoal, OrCondition],
            Node::Iff(..) => [IffPremise, IffToProve, IffToProve],
            Node::True => [True; 3],
            Node::False => [False; 3],
        };
        only(PREMISE, premise) | only(GOAL, goal) | only(CONDITION, condition)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub(crate) fn meets(self, other: Rules) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn without(self, other: Rules) -> Rules {
        Rules(self.0 & !other.0)
    }

    fn entries(self) -> impl Iterator<Item = &'static (Rule, Connective, &'static str)> {
        RULES
            .iter()
            .filter(move |(rule, ..)| self.meets((*rule).into()))
    }

    /// Whether failures that come down to these two sets may be one bug: they share a rule, or
    /// several connectives, as those of a wrong simplification do wherever it strikes.
    pub(crate) fn is_akin(self, other: Rules) -> bool {
        let has = |rules: Rules, own: Connective| rules.entries().any(|(_, its, _)| *its == own);
        let shared = Connective::ALL
            .into_iter()
            .filter(|&own| has(self, own) && has(other, own));
        self == other || self.meets(other) || shared.count() > 1
    }

    /// Whether a bug with these rules could be behind a failure that calls for those.
    pub(crate) fn may_explain(self, failure: Rules) -> bool {
        self.meets(Rules::CONTEXT) || self.is_akin(failure)
    }

    pub(crate) fn words(self) -> Vec<&'static str> {
        let context = self
            .meets(Rules::CONTEXT)
            .then_some("the atoms, order or number of the premises");
        self.entries()
            .map(|(.., words)| *words)
            .chain(context)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_calls_for_the_rule_of_the_place_where_it_ends_up() {
        let words = |text: &str| Rules::of(&text.parse().unwrap()).words().join(", ");
        assert_eq!(words("(a -> b) -> a -> b"), "");
        assert_eq!(words("(a | b -> c) -> b -> c"), "a premise (A | B) -> C");
        assert_eq!(
            words("(a -> b | c) -> a & b"),
            "a goal A & B, a premise A | B"
        );
        assert_eq!(
            words("((a & b -> c) -> d) -> d"),
            "a premise A & B, a premise (A -> B) -> C"
        );
        assert_eq!(words("~~a -> a"), "a premise (A -> B) -> C, a negation");
        assert_eq!(
            words("true <-> a"),
            "an A <-> B to be proved, the constant true"
        );
    }
}
