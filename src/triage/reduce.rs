//! Reducing a wrong answer to its core: a failing formula from which no rule can be taken away.
//!
//! Plain shrinking slips from a rare bug to a common one. Here the failure is first followed down
//! the proof search, and no cut may bring in a rule that the formula did not call for.

use super::lab::Lab;
use super::unfold;
use crate::config::Kind;
use crate::formula::{Builder, Connective, Formula, Node};
use crate::record::Rules;
use crate::shrink::{Shrinker, Spent};

/// A larger formula is cut down before it is unfolded.
const UNFOLD_BELOW: usize = 400;
const ROUNDS: usize = 12;

pub(super) struct Core {
    pub(super) formula: Formula,
    pub(super) rules: Rules,
    /// Whether the reduction came to its end in time.
    pub(super) whole: bool,
}

fn first_failing(
    lab: &mut Lab<'_, '_>,
    candidates: impl IntoIterator<Item = Formula>,
) -> Result<Option<Formula>, Spent> {
    for candidate in candidates {
        if candidate.size() < 2 * UNFOLD_BELOW
            && candidate.first_outside(lab.language()).is_none()
            && lab.fails(&candidate)?
        {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}

/// Shrinks without bringing in a rule, to formulas that also meet `allowed`.
fn cut(
    lab: &mut Lab<'_, '_>,
    current: &mut Formula,
    mut allowed: impl FnMut(&mut Lab<'_, '_>, &Formula) -> Result<bool, Spent>,
) -> Result<(), Spent> {
    let rules = Rules::of(current);
    let mut shrinker = Shrinker::new(current.clone(), &[Connective::Imp], |formula: &Formula| {
        Ok(Rules::of(formula).without(rules).is_empty() && allowed(lab, formula)?)
    });
    let ended = shrinker.descend();
    *current = shrinker
        .into_trail()
        .pop()
        .expect("the start is on the trail");
    ended
}

fn rounds(lab: &mut Lab<'_, '_>, current: &mut Formula, explained: Rules) -> Result<(), Spent> {
    for _ in 0..ROUNDS {
        let before = current.clone();
        while current.size() < UNFOLD_BELOW
            && let Some(next) = first_failing(lab, unfold::steps(&current.clone()))?
        {
            *current = next;
        }
        // Every step now mends the failure, so one of their rules is at fault. While one of them
        // is new, a cut must keep it so, or it would lay some other bug bare.
        let suspects = unfold::applicable(current).without(explained);
        if !suspects.is_empty() && !explained.is_empty() && current.size() < UNFOLD_BELOW {
            cut(lab, current, |lab, formula| {
                Ok(unfold::applicable(formula).meets(suspects)
                    && lab.fails(formula)?
                    && first_failing(lab, unfold::steps(formula))?.is_none())
            })?;
        }
        cut(lab, current, |lab, formula| lab.fails(formula))?;
        if *current == before {
            match first_failing(lab, unfold::encodings(current))? {
                Some(next) => *current = next,
                None => break,
            }
        }
    }
    Ok(())
}

/// `start` is taken to fail. `explained` has the rules of the bugs that are known by now.
pub(super) fn core(lab: &mut Lab<'_, '_>, start: &Formula, explained: Rules) -> Core {
    let mut formula = start.clone();
    let whole = rounds(lab, &mut formula, explained).is_ok();
    let mut rules = Rules::of(&formula);
    if whole {
        rules = rules | poisonous(lab, &formula).unwrap_or_default();
    }
    Core {
        formula,
        rules,
        whole,
    }
}

/// The rules of each connective that makes the prover fail even where no proof would look at it.
fn poisonous(lab: &mut Lab<'_, '_>, core: &Formula) -> Result<Rules, Spent> {
    let mut rules = Rules::default();
    for (part, &node) in (0..).zip(core.nodes()) {
        if matches!(node, Node::Atom(_) | Node::Imp(..)) {
            continue;
        }
        let mut builder = Builder::holding(core);
        let [y, z] = ["y", "z"].map(|name| builder.fresh(name));
        let mut idle = true;
        for premise in [builder.imp(y, part), builder.imp(part, y)] {
            let assumed = if lab.kind() == Kind::WrongFailure {
                vec![z, premise]
            } else {
                vec![premise]
            };
            let root = builder.curry(&assumed, z);
            idle = idle && first_failing(lab, builder.finish(root))?.is_some();
        }
        if idle {
            rules = rules | Rules::anywhere(node);
        }
    }
    Ok(rules)
}

/// What failures with these rules share, in a line.
pub(super) fn pattern(rules: Rules) -> String {
    match &rules.words()[..] {
        [] => "its failures come down to atoms and modus ponens".to_owned(),
        [one] => format!("its failures come down to {one}"),
        [most @ .., last] => format!("its failures come down to {} and {last}", most.join(", ")),
    }
}
