//! One bug, as far as experiments can tell, with the smallest formula that shows it.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Evidence, Label, Row, Rules, Witness};
use crate::digest::Digest;
use crate::formula::{Builder, Formula, Node, Verdict};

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

/// How often one formula failed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Rate {
    pub(crate) failed: u32,
    pub(crate) tries: u32,
}

/// What came of giving a timeout's formula much more time.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LongerTry {
    pub(crate) limit_seconds: f64,
    pub(crate) seconds: f64,
    pub(crate) answer: String,
    pub(crate) right: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Finding {
    pub(crate) id: String,
    pub(crate) prover: String,
    pub(crate) label: Label,
    pub(crate) status: Status,
    pub(crate) minimal: Asked,
    pub(crate) size: usize,
    /// Further minimal formulas of the group, in native syntax.
    #[serde(default)]
    pub(crate) forms: Vec<String>,
    /// For a wrong answer: the rules that its failures come down to.
    pub(crate) rules: Rules,
    /// What its failures share, in a line. It is empty where no experiment has shown that.
    #[serde(default)]
    pub(crate) pattern: String,
    /// What must be asked first: a flaky failure's history, or the source of a disagreement.
    pub(crate) before: Vec<Asked>,
    pub(crate) expected: Option<Verdict>,
    pub(crate) got: String,
    pub(crate) output: String,
    pub(crate) basis: String,
    pub(crate) evidence: Evidence,
    /// Whether shrinking came to its end.
    pub(crate) shrunk: bool,
    /// Whether the budget ended it first.
    #[serde(default)]
    pub(crate) out_of_time: bool,
    /// Whether `minimal` failed alone in a fresh process.
    pub(crate) confirmed: bool,
    /// For an intermittent finding: how often `minimal` failed when it was asked again.
    #[serde(default)]
    pub(crate) rate: Option<Rate>,
    #[serde(default)]
    pub(crate) longer_try: Option<LongerTry>,
    /// The case that it was shrunk from.
    pub(crate) origin: Row,
    /// Whether it came from the baseline.
    pub(crate) carried: bool,
    /// It stands in for a class that an interrupted run did not get to examine.
    pub(crate) provisional: bool,
}

impl Finding {
    const FORMS: usize = 16;

    /// The witness as it is, not yet shrunk.
    pub(crate) fn unexamined(label: &Label, witness: &Witness) -> Finding {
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
            size: witness.size,
            forms: Vec::new(),
            rules: witness.rules,
            pattern: String::new(),
            before: Vec::new(),
            expected: row.expected,
            got: row.got.clone(),
            output: row.detail.clone(),
            basis: row.basis.clone(),
            evidence: Evidence::default(),
            shrunk: false,
            out_of_time: false,
            confirmed: row.confirmed,
            rate: None,
            longer_try: None,
            origin: row.clone(),
            carried: false,
            provisional: false,
        };
        finding.name();
        finding
    }

    /// Its folder within a results folder.
    pub(crate) fn folder(&self, results: &Path) -> PathBuf {
        results.join("findings").join(&self.id)
    }

    pub(crate) fn name(&mut self) {
        let digest = Digest::of(format!("{}{:?}", self.minimal.formula, self.label).as_bytes());
        self.id = format!(
            "{}-{}-{:06x}",
            self.prover,
            self.label.kind,
            (digest.0 ^ digest.0 >> 32) & 0xff_ffff
        );
    }

    /// Makes its id unlike those of the others.
    pub(crate) fn stand_apart(&mut self, others: &[Finding]) {
        while others.iter().any(|other| other.id == self.id) {
            self.id.push('+');
        }
    }

    /// Whether, for all that is known of the two, they are one bug.
    pub(crate) fn is_akin(&self, other: &Finding) -> bool {
        let alike = match (self.pattern.is_empty(), other.pattern.is_empty()) {
            (false, false) => self.rules.is_akin(other.rules),
            // Without experiments, the failures of one run cannot be told apart.
            _ if !self.carried && !other.carried => true,
            _ => self.rules.may_explain(other.rules) || other.rules.may_explain(self.rules),
        };
        self.prover == other.prover
            && self.label.is_like(&other.label)
            && (alike || !self.label.kind.is_wrong_answer())
    }

    /// Lists a formula as a form, unless one that is there differs only in names and order.
    pub(crate) fn add_form(&mut self, text: &str) {
        let own = shape(text);
        let is_new = self
            .forms
            .iter()
            .chain([&self.minimal.formula])
            .all(|other| shape(other) != own);
        if is_new && self.forms.len() < Self::FORMS {
            self.forms.push(text.to_owned());
        }
    }

    /// Takes in another finding of the same bug. A known one keeps its formula, so that nights can
    /// be compared; otherwise the better formula leads.
    pub(crate) fn absorb(&mut self, mut other: Finding) {
        let regressed = self.label.regressed || other.label.regressed;
        let rank = |one: &Finding| (!one.confirmed, !one.label.regressed, one.size);
        if !self.carried && rank(&other) < rank(self) {
            (other.id, other.status) = (self.id.clone(), self.status);
            std::mem::swap(self, &mut other);
        }
        self.label.regressed = regressed;
        if self.label.kind.is_wrong_answer() {
            self.add_form(&other.minimal.formula);
        }
        other.forms.iter().for_each(|form| self.add_form(form));
    }
}

/// The formula with its premises in order of their connectives, and its atoms renamed in turn.
fn shape(text: &str) -> Option<Formula> {
    let formula: Formula = text.parse().ok()?;
    let (mut premises, mut goal, mut start) = (Vec::new(), formula.root(), 0);
    while let Node::Imp(premise, rest) = formula.node(goal) {
        let nodes = &formula.nodes()[start..=premise as usize];
        premises.push((
            nodes
                .iter()
                .map(|node| node.connective())
                .collect::<Vec<_>>(),
            premise,
        ));
        (goal, start) = (rest, premise as usize + 1);
    }
    premises.sort();
    let premises: Vec<_> = premises.into_iter().map(|(_, premise)| premise).collect();
    let mut builder = Builder::holding(&formula);
    let root = builder.curry(&premises, goal);
    builder.finish(root).ok().map(|sorted| sorted.canonical())
}
