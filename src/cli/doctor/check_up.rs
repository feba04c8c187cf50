//! A quick check of a prover's entry, which tells a broken adapter from a broken prover.

use crate::config::{Kind, ProverTable};
use crate::formula::Verdict;
use crate::halt::Halt;
use crate::record::Basis;
use crate::suspect::Answer;
use crate::suspect::reply::BOTH_MATCH;
use crate::triage::{Examiner, Hearing};

/// A theorem and a non-theorem for each connective, so that a wrong template shows as well.
/// The middle column is the connective's name in the config, if a prover may lack it.
#[rustfmt::skip]
const PROBES: &[(&str, Option<&str>, &[&str])] = &[
    ("a theorem", None, &["p0 -> p0"]),
    ("a non-theorem", None, &["p0 -> p1"]),
    ("->", None, &["p0 -> (p0 -> p1) -> p1", "(p0 -> p1) -> p1"]),
    ("&", Some("and"), &["p0 & p1 -> p1", "p0 -> p0 & p1"]),
    ("|", Some("or"), &["p1 -> p0 | p1", "p0 | p1 -> p1"]),
    ("~", Some("not"), &["p0 -> ~p0 -> p1", "~p0"]),
    ("<->", Some("iff"), &["(p0 <-> p1) -> p1 -> p0", "p1 -> (p0 <-> p1)"]),
    ("true", Some("true"), &["true", "true -> p0"]),
    ("false", Some("false"), &["false -> p0", "false"]),
    ("~~a -> a", None, &["~~p0 -> p0"]),
];

/// One line of the check-up.
pub(crate) struct Probe {
    pub(crate) subject: &'static str,
    /// What went wrong, or why it was not tried.
    pub(crate) remark: Option<String>,
    pub(crate) health: Health,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Health {
    NotTried,
    Sound,
    /// It fails in a way that its entry expects.
    FaultyAsExpected,
    /// It understands the question and fails on it.
    BrokenProver,
    /// It is not being asked or understood properly.
    BrokenAdapter,
}

pub(crate) struct CheckUp {
    pub(crate) probes: Vec<Probe>,
    /// The change to the entry that would explain every failure.
    pub(crate) advice: Option<String>,
}

/// A probe's formula that went wrong.
struct Symptom {
    subject: &'static str,
    key: Option<&'static str>,
    expected: Option<Verdict>,
    kind: Kind,
    both_match: bool,
}

fn advice(table: &ProverTable, symptoms: &[Symptom]) -> Option<String> {
    let all = |holds: fn(&Symptom) -> bool| !symptoms.is_empty() && symptoms.iter().all(holds);
    let advice = if symptoms.iter().any(|symptom| symptom.both_match) {
        "both patterns match one output; mind that `provable` occurs in `unprovable`, and anchor them with ^ and $"
    } else if all(|symptom| symptom.subject == "~~a -> a" && symptom.kind == Kind::WrongSuccess) {
        "if it is meant to be classical, add logic = \"classical\""
    } else if !table.semi_decision
        && all(|symptom| {
            symptom.expected == Some(Verdict::Unprovable)
                && matches!(
                    symptom.kind,
                    Kind::Timeout | Kind::StackOverflow | Kind::OutOfMemory
                )
        })
    {
        "if it is not meant to end on non-theorems, add semi_decision = true"
    } else {
        let mut keys = symptoms
            .iter()
            .map(|symptom| symptom.key)
            .collect::<Option<Vec<_>>>()?;
        keys.dedup();
        let lacking = keys.join(" or ");
        return (!keys.is_empty()).then(|| {
            format!("if its language has no {lacking}, list what it has in `connectives`")
        });
    };
    Some(advice.to_owned())
}

pub(crate) fn check_up(examiner: &mut Examiner<'_>) -> Result<CheckUp, Halt> {
    let suspect = examiner.fresh()?;
    let table = examiner.target.table();
    let mut probes = Vec::new();
    let (mut verdicts, mut symptoms) = (Vec::new(), Vec::new());
    for &(subject, key, formulas) in PROBES {
        let mut probe = Probe {
            subject,
            remark: None,
            health: Health::NotTried,
        };
        for text in formulas {
            let trial = match examiner.trial(&text.parse().expect("valid"))? {
                Ok(trial) => trial,
                Err(reason) => {
                    probe.remark = Some(reason);
                    continue;
                }
            };
            let Hearing { ruling, outcome } =
                examiner.hear(&suspect, &trial, examiner.limit(&trial))?;
            if let (Answer::Verdict(got), Some(expected)) = (outcome.answer, trial.expected) {
                examiner.oracle.uphold(
                    table.logic,
                    &trial.question.formula,
                    expected,
                    Basis::Gold,
                )?;
                verdicts.push((got, expected));
            }
            let health = match ruling.kind() {
                Some(kind) if table.expected.contains(&kind) => Health::FaultyAsExpected,
                // No prover is written to die on the plainest use of a connective.
                Some(Kind::Crash | Kind::Garbage) => Health::BrokenAdapter,
                Some(_) => Health::BrokenProver,
                _ => Health::Sound,
            };
            if let (Some(kind), true) = (ruling.kind(), health >= Health::BrokenProver) {
                symptoms.push(Symptom {
                    subject,
                    key,
                    expected: trial.expected,
                    kind,
                    both_match: outcome.detail.starts_with(BOTH_MATCH),
                });
            }
            if health > probe.health.max(Health::Sound) {
                let expected = trial
                    .expected
                    .map_or("a verdict", |verdict| verdict.as_str());
                let said = format!(
                    "{}: expected {expected}, got {}\n{}",
                    trial.question.text,
                    outcome.answer.as_str(),
                    outcome.detail
                );
                probe.remark = Some(said.trim_end().to_owned());
            }
            probe.health = probe.health.max(health);
        }
        if probes.is_empty() && symptoms.iter().any(|symptom| symptom.kind == Kind::Timeout) {
            probe.health = Health::BrokenAdapter;
            let advice = "it must read a line at a time and flush each reply; if it is slow to start, raise `timeout`";
            return Ok(CheckUp {
                probes: vec![probe],
                advice: Some(advice.to_owned()),
            });
        }
        probes.push(probe);
    }
    // A prover that never sees the formula, or whose answers are misread, shows a pattern.
    let pattern = match verdicts.first() {
        None => Some("it gave no verdict at all"),
        Some((first, _))
            if verdicts.iter().all(|(got, _)| got == first) && !table.semi_decision =>
        {
            Some("every verdict is the same: it probably does not understand the syntax")
        }
        Some(_) if verdicts.iter().all(|(got, expected)| got != expected) => {
            Some("every verdict is reversed: the patterns are probably swapped")
        }
        Some(_) => None,
    };
    if let Some(pattern) = pattern.filter(|_| table.expected.is_empty()) {
        probes.push(Probe {
            subject: "all answers",
            remark: Some(pattern.to_owned()),
            health: Health::BrokenAdapter,
        });
    }
    Ok(CheckUp {
        probes,
        advice: advice(table, &symptoms),
    })
}
