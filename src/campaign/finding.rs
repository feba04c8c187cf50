//! Failures, their classes, and the findings that stand for them.

use serde::{Deserialize, Serialize};

use super::Evidence;
use super::case::Trial;
use crate::config::Kind;
use crate::digest::Digest;
use crate::formula::{Connective, Formula, Verdict};
use crate::suspect::Outcome;

/// A failing case: a row of `failures.csv`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Row {
    pub(crate) prover: String,
    pub(crate) kind: Kind,
    pub(crate) expected: Option<Verdict>,
    pub(crate) got: String,
    pub(crate) generator: String,
    pub(crate) case: u64,
    pub(crate) seed: u64,
    pub(crate) hardening: String,
    pub(crate) source: String,
    pub(crate) formula: String,
    pub(crate) sent: String,
    pub(crate) millis: u64,
    pub(crate) memory_kb: u64,
    pub(crate) detail: String,
    /// What the accusation of a wrong answer rests on.
    pub(crate) basis: String,
    /// Whether this very case failed again, alone in a fresh process.
    pub(crate) confirmed: bool,
}

impl Row {
    /// The row of a formula that came from no stream.
    pub(super) fn of(
        prover: &str,
        kind: Kind,
        trial: &Trial,
        formula: &Formula,
        outcome: Outcome,
    ) -> Row {
        Row {
            prover: prover.to_owned(),
            kind,
            expected: trial.expected,
            got: outcome.answer.as_str().to_owned(),
            generator: String::new(),
            case: 0,
            seed: 0,
            hardening: String::new(),
            source: String::new(),
            formula: formula.to_string(),
            sent: trial.question.text.to_string(),
            millis: outcome.elapsed.as_millis() as u64,
            memory_kb: outcome.memory_kb,
            detail: outcome.detail,
            basis: String::new(),
            confirmed: false,
        }
    }
}

/// The connectives and constants of a formula, with its size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Features {
    pub(crate) size: usize,
    pub(crate) connectives: Vec<Connective>,
}

impl Features {
    /// Above this size, which connectives are left says more about the shrinking than the bug.
    const TELLING_SIZE: usize = 8;

    pub(super) fn of(formula: &Formula) -> Features {
        let occurs = |own: &Connective| {
            formula
                .nodes()
                .iter()
                .any(|node| node.connective() == Some(*own))
        };
        Features {
            size: formula.size(),
            connectives: Connective::ALL.into_iter().filter(occurs).collect(),
        }
    }

    /// Whether two shrunk formulas may well show the same bug.
    pub(super) fn resembles(&self, other: &Features) -> bool {
        // Shrinking strews constants about, so they count only in a formula that has nothing else.
        let within = |one: &Features, two: &Features| {
            let counts = |own: &&Connective| {
                one.size == 0 || !matches!(own, Connective::True | Connective::False)
            };
            one.connectives
                .iter()
                .filter(counts)
                .all(|own| two.connectives.contains(own))
        };
        self.size.max(other.size) > Self::TELLING_SIZE || within(self, other) || within(other, self)
    }
}

/// What the failures of one class share, beside their prover.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Label {
    pub(crate) kind: Kind,
    /// A crash's cleaned-up error text.
    pub(crate) signature: String,
    /// The baseline answered these very cases rightly and quickly.
    pub(crate) regressed: bool,
    /// Timeouts of formulas that take about as long as the limit.
    pub(crate) marginal: bool,
}

impl Label {
    pub(super) fn plain(kind: Kind) -> Label {
        Label {
            kind,
            signature: String::new(),
            regressed: false,
            marginal: false,
        }
    }

    /// Whether the two differ at most in how the baseline fared on their cases.
    pub(crate) fn is_like(&self, other: &Label) -> bool {
        (self.kind, &self.signature, self.marginal)
            == (other.kind, &other.signature, other.marginal)
    }
}

/// A failure that is kept to be shrunk.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Witness {
    pub(crate) row: Row,
    pub(crate) features: Features,
    /// For a flaky failure: what the same process was asked before, in native syntax.
    pub(crate) history: Vec<String>,
    pub(crate) examined: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Class {
    pub(crate) label: Label,
    pub(crate) count: u64,
    /// The smallest first.
    pub(crate) witnesses: Vec<Witness>,
}

impl Class {
    const WITNESSES: usize = 6;

    /// Keeps a few witnesses that are small, confirmed, and unlike each other.
    pub(super) fn offer(&mut self, witness: Witness) {
        if self
            .witnesses
            .iter()
            .any(|kept| kept.row.sent == witness.row.sent)
        {
            return;
        }
        let place = self
            .witnesses
            .partition_point(|kept| kept.features.size <= witness.features.size);
        self.witnesses.insert(place, witness);
        if self.witnesses.len() > Self::WITNESSES {
            let all = &self.witnesses;
            let confirmed = all.iter().position(|kept| kept.row.confirmed);
            let droppable = || {
                (1..all.len())
                    .rev()
                    .filter(|&place| Some(place) != confirmed)
            };
            let repeats = |&place: &usize| {
                all[..place]
                    .iter()
                    .any(|smaller| smaller.features.connectives == all[place].features.connectives)
            };
            let dropped = droppable().find(repeats).or(droppable().next());
            self.witnesses.remove(dropped.unwrap_or(Self::WITNESSES));
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    New,
    Known,
    /// The config says that the prover fails in this way.
    Expected,
    Fixed,
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}

/// A formula in native syntax, with the exact text that the prover got for it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Asked {
    pub(crate) formula: String,
    pub(crate) sent: String,
}

/// A group of failures, with the smallest formula that shows them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Finding {
    pub(crate) id: String,
    pub(crate) prover: String,
    pub(crate) label: Label,
    pub(crate) status: Status,
    pub(crate) minimal: Asked,
    pub(crate) features: Features,
    /// What must be asked first: a flaky failure's history, or the source of a disagreement.
    pub(crate) before: Vec<Asked>,
    pub(crate) expected: Option<Verdict>,
    pub(crate) got: String,
    pub(crate) output: String,
    pub(crate) basis: String,
    pub(crate) evidence: Evidence,
    pub(crate) shrunk: bool,
    /// Whether `minimal` failed alone in a fresh process.
    pub(crate) confirmed: bool,
    /// The case that it was shrunk from.
    pub(crate) origin: Row,
    /// Whether it came from the baseline.
    pub(crate) carried: bool,
    /// The baseline failed alike on this formula or on its origin.
    #[serde(default)]
    pub(crate) familiar: bool,
    /// It stands in for a class that an interrupted run did not get to examine.
    pub(crate) provisional: bool,
}

impl Finding {
    /// Further findings of one class join the last, so that a scattered fault is no flood.
    const PER_CLASS: usize = 3;

    /// The witness as it is, not yet shrunk.
    pub(super) fn unexamined(label: &Label, witness: &Witness) -> Finding {
        let row = &witness.row;
        let mut finding = Finding {
            id: String::new(),
            prover: row.prover.clone(),
            label: label.clone(),
            status: Status::New,
            minimal: Asked {
                formula: row.formula.clone(),
                sent: row.sent.clone(),
            },
            features: witness.features.clone(),
            before: Vec::new(),
            expected: row.expected,
            got: row.got.clone(),
            output: row.detail.clone(),
            basis: row.basis.clone(),
            evidence: Evidence::default(),
            shrunk: false,
            confirmed: row.confirmed,
            origin: row.clone(),
            carried: false,
            familiar: false,
            provisional: false,
        };
        finding.name();
        finding
    }

    pub(super) fn name(&mut self) {
        let digest = Digest::of(format!("{}{:?}", self.minimal.formula, self.label).as_bytes());
        self.id = format!(
            "{}-{}-{:06x}",
            self.prover,
            self.label.kind,
            (digest.0 ^ digest.0 >> 32) & 0xff_ffff
        );
    }

    pub(super) fn is_of(&self, prover: &str, label: &Label) -> bool {
        self.prover == prover && self.label.is_like(label)
    }

    /// The place among `findings` of the one that this belongs to, if any.
    pub(super) fn home(&self, findings: &[Finding]) -> Option<usize> {
        // Passing once does not show that a timeout or a flaky failure is gone.
        let comes_and_goes = matches!(self.label.kind, Kind::Flaky | Kind::Timeout);
        let peers: Vec<usize> = (0..findings.len())
            .filter(|&place| findings[place].is_of(&self.prover, &self.label))
            .filter(|&place| findings[place].status != Status::Fixed || comes_and_goes)
            // No known bug explains a failure on a case that the baseline passed.
            .filter(|&place| !(self.label.regressed && findings[place].carried))
            .collect();
        let alike = |&place: &usize| {
            !self.label.kind.is_wrong_answer() || findings[place].features.resembles(&self.features)
        };
        let known = || {
            peers
                .iter()
                .copied()
                .filter(|&place| findings[place].carried)
        };
        let scattered = peers.len() >= Self::PER_CLASS || known().count() >= 2;
        known()
            .find(alike)
            .or(known().next().filter(|_| self.familiar))
            .or(peers.iter().copied().find(alike))
            .or(peers.last().copied().filter(|_| scattered))
    }

    /// Adds the finding, or lets it improve the one that it belongs to.
    pub(super) fn file(mut self, findings: &mut Vec<Finding>) {
        let Some(place) = self.home(findings) else {
            while findings.iter().any(|other| other.id == self.id) {
                self.id.push('+');
            }
            return findings.push(self);
        };
        let home = &mut findings[place];
        home.label.regressed |= self.label.regressed;
        self.label.regressed = home.label.regressed;
        let revived = home.status == Status::Fixed;
        // A known finding keeps its formula, so that nights can be compared.
        let better = !home.carried
            && (!self.confirmed, self.features.size) < (!home.confirmed, home.features.size);
        if revived || better {
            let status = if revived {
                self.status.max(Status::Known)
            } else {
                home.status
            };
            *home = Finding {
                id: std::mem::take(&mut home.id),
                status,
                carried: home.carried,
                ..self
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shrunk_formulas_resemble_each_other_by_their_connectives() {
        let resembles = |one: &str, two: &str| {
            Features::of(&one.parse().unwrap()).resembles(&Features::of(&two.parse().unwrap()))
        };
        assert!(resembles("true | a", "a -> a | b"));
        assert!(resembles("true", "a -> true"));
        assert!(!resembles("true", "a <-> a"));
        assert!(!resembles("a & b -> a", "a -> a | b"));
        assert!(resembles("a & a", "~~~~~~~~~a"));
    }
}
