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

/// A fault in one rule shows in a formula smaller than this.
const TELLING_SIZE: usize = 13;

/// How many sequents below a core are tried in other orders.
const DESCENDANTS: usize = 40;

pub(super) struct Core {
    pub(super) formula: Formula,
    pub(super) rules: Rules,
    /// Where the reduction first came to rest, if that is elsewhere. It may show another bug.
    pub(super) rest: Option<Formula>,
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
        lab.in_time()?;
        Ok(Rules::of(formula).without(rules).is_empty() && allowed(lab, formula)?)
    });
    let ended = shrinker.descend();
    *current = shrinker
        .into_trail()
        .pop()
        .expect("the start is on the trail");
    ended
}

/// A failing sequent further down the search, with its premises in any order. A step may mend a
/// fault that depends on their order by mere chance.
fn further_down(lab: &mut Lab<'_, '_>, formula: &Formula) -> Result<Option<Formula>, Spent> {
    let (mut below, mut next): (Vec<Formula>, _) = (unfold::steps(formula).collect(), 0);
    while let Some(sequent) = below.get(next).filter(|_| next < DESCENDANTS).cloned() {
        let found = first_failing(
            lab,
            [sequent.clone()]
                .into_iter()
                .chain(unfold::reorderings(&sequent)),
        )?;
        if found.is_some() {
            return Ok(found);
        }
        let unseen: Vec<Formula> = unfold::steps(&sequent)
            .filter(|step| !below.contains(step))
            .collect();
        below.extend(unseen);
        next += 1;
    }
    Ok(None)
}

/// Each direction of `<->`, as a premise, as a goal and as a condition.
const WITH_IFF: [&str; 8] = [
    "(p0 <-> p1) -> p0 -> p1",
    "(p0 <-> p1) -> p1 -> p0",
    "p0 <-> p0",
    "(p0 -> p1) -> (p0 <-> p1)",
    "(p1 -> p0) -> (p0 <-> p1)",
    "((p0 <-> p0) -> p1) -> p1",
    "((p0 <-> p1) -> p2) -> (p0 -> p1) -> p2",
    "((p0 <-> p1) -> p2) -> (p1 -> p0) -> p2",
];

/// The formula without `<->`, if the prover seems to read that as two implications under `&`. A
/// fault in its rules for `&` then shows on `<->` too.
fn as_it_reads_iff(lab: &mut Lab<'_, '_>, formula: &Formula) -> Result<Option<Formula>, Spent> {
    let Some(spelt_out) = first_failing(lab, unfold::without_iff(formula))? else {
        return Ok(None);
    };
    for probe in WITH_IFF.map(|text| text.parse::<Formula>().expect("valid")) {
        let twin = unfold::without_iff(&probe).expect("it has <->");
        if lab.answer(&probe)? != lab.answer(&twin)? {
            return Ok(None);
        }
    }
    Ok(Some(spelt_out))
}

fn rounds(
    lab: &mut Lab<'_, '_>,
    current: &mut Formula,
    rest: &mut Option<Formula>,
    explained: Rules,
) -> Result<(), Spent> {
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
        if *current != before {
            continue;
        }
        let mut next = as_it_reads_iff(lab, current)?;
        if next.is_none() {
            next = first_failing(lab, unfold::encodings(current))?;
        }
        if next.is_none() && current.size() < TELLING_SIZE && !Rules::of(current).meets(explained) {
            next = further_down(lab, current)?;
        }
        let Some(next) = next else { break };
        rest.get_or_insert(std::mem::replace(current, next));
    }
    Ok(())
}

/// `start` is taken to fail. `explained` has the rules of the bugs that are known by now.
pub(super) fn core(lab: &mut Lab<'_, '_>, start: &Formula, explained: Rules) -> Core {
    let (mut formula, mut rest) = (start.clone(), None);
    let hidden = rounds(lab, &mut formula, &mut rest, explained)
        .and_then(|()| Ok(poisonous(lab, &formula)? | context(lab, &formula)?));
    let rules = Rules::of(&formula) | hidden.unwrap_or(Rules::CONTEXT);
    Core {
        formula,
        rules,
        rest,
        whole: hidden.is_ok(),
    }
}

/// [`Rules::CONTEXT`], unless the core looks like a fault in one rule.
fn context(lab: &mut Lab<'_, '_>, core: &Formula) -> Result<Rules, Spent> {
    let mut is_telling = core.size() < TELLING_SIZE && !Rules::of(core).is_empty();
    for other_order in unfold::reorderings(core) {
        is_telling = is_telling && lab.fails(&other_order)?;
    }
    Ok(if is_telling {
        Rules::default()
    } else {
        Rules::CONTEXT
    })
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
        [] => String::new(),
        [one] => format!("its failures come down to {one}"),
        [most @ .., last] => format!("its failures come down to {}, and {last}", most.join(", ")),
    }
}
