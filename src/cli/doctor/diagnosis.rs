//! Telling a wiring mistake from a bug.
//!
//! A wrong entry is wrong in the same way on every formula, and a bug is not. So the entry is
//! blamed only where one misreading of the formulas predicts every verdict that the prover gave.

use super::check_up::{CheckUp, Reading};
use super::probes::Stage;
use crate::config::{Logic, ProverTable};
use crate::formula::{Builder, Connective, Formula, Id, Node, Verdict};
use crate::halt::Halt;
use crate::judge::Oracle;
use crate::suspect::reply::BOTH_MATCH;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Health {
    Sound,
    /// It fails in a way that its entry expects.
    FaultyAsExpected,
    /// It understands the question and fails on it.
    BrokenProver,
    /// It is not being asked or understood properly.
    BrokenAdapter,
}

pub(super) struct Diagnosis {
    pub(super) health: Health,
    pub(super) hints: Vec<String>,
}

/// Another meaning that a prover may give to what it is sent.
#[derive(Clone, Copy)]
enum Misreading {
    Logic(Logic),
    /// These constants are atoms to it.
    Atoms(&'static [Connective]),
    /// It takes the first for the second, and if `true` the second for the first.
    Confusion(Connective, Connective, bool),
    Converse,
}

const BINARY: [Connective; 4] = [
    Connective::Imp,
    Connective::Iff,
    Connective::And,
    Connective::Or,
];

fn misreadings() -> impl Iterator<Item = Misreading> {
    use Connective::{False, True};
    let logics = [Logic::Intuitionistic, Logic::Classical, Logic::Minimal].map(Misreading::Logic);
    let atoms = [&[True][..], &[False], &[True, False]].map(Misreading::Atoms);
    let pairs = BINARY
        .into_iter()
        .flat_map(|one| BINARY.map(|other| (one, other)));
    let pairs = pairs
        .chain([(True, False), (False, True)])
        .filter(|(one, other)| one != other);
    let confusions = pairs
        .flat_map(|(one, other)| [false, true].map(|both| Misreading::Confusion(one, other, both)));
    logics
        .into_iter()
        .chain(atoms)
        .chain(confusions)
        .chain([Misreading::Converse])
}

impl Misreading {
    /// The formula as the prover would take it.
    fn taken(self, formula: &Formula) -> Formula {
        let mut builder = Builder::holding(formula);
        let spare = [builder.fresh("z"), builder.fresh("z")];
        let mut taken: Vec<Id> = Vec::new();
        for node in formula.nodes() {
            let node = node.map(|child| taken[child as usize]);
            let with =
                |connective: Connective| match (connective, node.children().collect::<Vec<_>>()) {
                    (Connective::True, _) => Node::True,
                    (Connective::False, _) => Node::False,
                    (_, parts) => connective.over(parts[0], parts[1]),
                };
            let node = match (self, node.connective(), node) {
                (Misreading::Atoms(constants), Some(own), _) if constants.contains(&own) => {
                    builder.node(spare[usize::from(own == Connective::True)])
                }
                (Misreading::Confusion(one, other, _), Some(own), _) if own == one => with(other),
                (Misreading::Confusion(one, other, true), Some(own), _) if own == other => {
                    with(one)
                }
                (Misreading::Converse, _, Node::Imp(a, b)) => Node::Imp(b, a),
                _ => node,
            };
            taken.push(builder.add(node));
        }
        builder
            .finish(taken[formula.root() as usize])
            .expect("it is no larger")
    }

    fn predicts(self, readings: &[Reading], own: Logic, oracle: &mut Oracle) -> Result<bool, Halt> {
        let logic = if let Misreading::Logic(logic) = self {
            logic
        } else {
            own
        };
        for reading in readings
            .iter()
            .filter(|reading| reading.verdict().is_some())
        {
            if oracle.decide(logic, &self.taken(&reading.formula))? != reading.verdict() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn diagnosis(self) -> (Health, String) {
        let quoted = |connective: &Connective| format!("`{}`", connective.symbol());
        match self {
            Misreading::Logic(logic) => {
                let name = format!("{logic:?}").to_lowercase();
                let hint = format!(
                    "all its verdicts are those of {name} logic; if it is meant for that, add logic = \"{name}\". If not, you have found a bug"
                );
                (Health::BrokenProver, hint)
            }
            Misreading::Atoms(constants) => {
                let names = constants
                    .iter()
                    .map(quoted)
                    .collect::<Vec<_>>()
                    .join(" and ");
                let hint = format!(
                    "it treats {names} just like an atom. If its manual has that constant under this spelling, you have found a bug. \
                     If not, mend the template, or list what it has in `connectives`"
                );
                (Health::BrokenProver, hint)
            }
            Misreading::Confusion(one, other, _) => {
                let hint = format!(
                    "it takes {} for {}; check those templates",
                    quoted(&one),
                    quoted(&other)
                );
                (Health::BrokenAdapter, hint)
            }
            Misreading::Converse => {
                let hint =
                    "it reads `->` from right to left; swap {a} and {b} in the template for `imp`";
                (Health::BrokenAdapter, hint.to_owned())
            }
        }
    }
}

/// What shows that the prover never sees the formulas, or that its answers are misread.
fn miswiring(table: &ProverTable, readings: &[Reading]) -> Option<&'static str> {
    let verdicts: Vec<(Verdict, Verdict)> = readings
        .iter()
        .filter_map(|reading| Some((reading.verdict()?, reading.expected)))
        .collect();
    let one_sided =
        table.semi_decision || table.refutes_only || readings.iter().any(Reading::ran_out);
    if readings
        .iter()
        .any(|reading| reading.outcome.detail.starts_with(BOTH_MATCH))
    {
        Some(
            "both patterns match one output; mind that `provable` occurs in `unprovable`, and anchor them with ^ and $",
        )
    } else if !table.expected.is_empty() {
        None
    } else if verdicts.is_empty() {
        Some("it gave no verdict at all; check its command, syntax and patterns")
    } else if verdicts.iter().all(|(got, expected)| got != expected) {
        Some("every verdict is reversed: the patterns are probably swapped")
    } else if verdicts.iter().all(|(got, _)| *got == verdicts[0].0) && !one_sided {
        Some(
            "every verdict is the same: it probably does not understand the syntax, or a pattern never matches",
        )
    } else {
        None
    }
}

/// The connectives on which it breaks wherever they stand, if they account for every such failure.
fn unreadable(readings: &[Reading]) -> Vec<Connective> {
    let has = |reading: &Reading, connective| {
        reading
            .formula
            .nodes()
            .iter()
            .any(|node| node.connective() == Some(connective))
    };
    let mut fatal = Connective::ALL.to_vec();
    fatal.retain(|&connective| {
        let mut with = readings
            .iter()
            .filter(|reading| has(reading, connective))
            .peekable();
        with.peek().is_some() && with.all(Reading::broke)
    });
    let mut broken = readings.iter().filter(|reading| reading.broke());
    if !broken.all(|reading| fatal.iter().any(|&connective| has(reading, connective))) {
        fatal.clear();
    }
    fatal
}

pub(super) fn diagnose(check_up: &mut CheckUp<'_>) -> Result<Diagnosis, Halt> {
    let (table, readings) = (check_up.examiner.target.table(), &check_up.readings);
    let broken = |hint: &str| Diagnosis {
        health: Health::BrokenAdapter,
        hints: vec![hint.to_owned()],
    };
    if check_up.is_deaf() {
        return Ok(broken(if table.has_driver() {
            "it does not answer on the plainest theorem; check its goal or call and its syntax, or raise `timeout`"
        } else {
            "it must read a line at a time and flush each reply; if it is slow to start, raise `timeout`"
        }));
    }
    if let Some(hint) = miswiring(table, readings) {
        return Ok(broken(hint));
    }
    let is_expected = |reading: &&Reading| {
        reading
            .failure
            .is_some_and(|kind| table.expected.contains(&kind))
    };
    let (expected, failed): (Vec<_>, Vec<_>) = readings
        .iter()
        .filter(|reading| reading.failed())
        .partition(is_expected);
    let mut health = match (failed.is_empty(), expected.is_empty()) {
        (true, true) => Health::Sound,
        (true, false) => Health::FaultyAsExpected,
        (false, _) => Health::BrokenProver,
    };
    let mut hints = Vec::new();
    if failed.iter().any(|reading| reading.broke()) {
        let key = |connective: &Connective| format!("{connective:?}").to_lowercase();
        let fatal: Vec<String> = unreadable(readings).iter().map(key).collect();
        if !fatal.is_empty() {
            health = Health::BrokenAdapter;
            hints.push(format!(
                "it gives no verdict on any formula with {0}; check that template, and if its language has no {0}, list what it has in `connectives`",
                fatal.join(" or ")
            ));
        } else if failed
            .iter()
            .filter(|reading| reading.broke() && reading.stage == Stage::Spelling)
            .count()
            > 1
        {
            // No prover is written to die on the plainest formulas.
            health = Health::BrokenAdapter;
        }
    }
    if failed.iter().any(|reading| reading.verdict().is_some()) {
        for misreading in misreadings() {
            if misreading.predicts(readings, table.logic, &mut check_up.examiner.oracle)? {
                let (verdict, hint) = misreading.diagnosis();
                health = health.max(verdict);
                hints.push(hint);
                break;
            }
        }
    }
    let mut unanswered = failed.iter().filter(|reading| reading.ran_out()).peekable();
    if unanswered.peek().is_some()
        && unanswered.all(|reading| reading.expected == Verdict::Unprovable)
    {
        hints.push("it ends on the theorems and not on all non-theorems; if that is by design, add semi_decision = true".to_owned());
    }
    Ok(Diagnosis { health, hints })
}
