//! The right answer, and what it rests on.

use serde::{Deserialize, Serialize};

use super::Halt;
use super::source::Drawn;
use crate::check::{Checked, Countermodel};
use crate::config::Logic;
use crate::formula::{Builder, Formula, Verdict};
use crate::prove::evidence::{self, Format};
use crate::prove::{Budget, Prover, certify};

/// Where an expected verdict came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    Gold,
    Construction,
    StatusHeader,
}

pub(super) enum Expectation {
    Known(Verdict, Basis),
    Undecided,
    /// A problem's header and gold disagree.
    Clash(String),
}

/// Checked evidence, in the forms that a bug report needs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Evidence {
    pub(crate) text: Option<String>,
    pub(crate) json: Option<String>,
    pub(crate) dot: Option<String>,
    pub(crate) coq: Option<String>,
    pub(crate) countermodel: Option<Countermodel>,
}

#[derive(Clone)]
pub(super) struct Oracle {
    gold: Prover,
    classical: Prover,
    textbook: Prover,
    pub(super) budget: Budget,
}

impl Oracle {
    /// Evidence is kept in the run's state, so very long forms of it are left out.
    const EVIDENCE_BYTES: usize = 100_000;

    /// What the plain sequent calculus may spend on a formula that counts as easy.
    const EASY_STEPS: u64 = 2000;

    pub(super) fn new(gold: Prover, budget: Budget) -> Oracle {
        let built_in = |name: &str| name.parse().expect("it is built in");
        Oracle {
            gold,
            classical: built_in("classical"),
            textbook: built_in("ljfa"),
            budget,
        }
    }

    pub(super) fn decide(
        &mut self,
        logic: Logic,
        formula: &Formula,
    ) -> Result<Option<Verdict>, Halt> {
        let prover = if logic == Logic::Classical {
            &mut self.classical
        } else {
            &mut self.gold
        };
        prover.decide(formula, &self.budget).map_err(|error| {
            Halt::BadInput(format!("{error}; choose another --gold, or leave it out"))
        })
    }

    /// Whether a prover that is slow on this formula has something to explain. The logic is
    /// PSPACE-complete, so every prover is slow on some.
    pub(super) fn is_easy(&mut self, formula: &Formula) -> bool {
        matches!(
            self.textbook
                .decide(formula, &self.budget.with_steps(Self::EASY_STEPS)),
            Ok(Some(_))
        )
    }

    pub(super) fn expect(&mut self, logic: Logic, drawn: &Drawn) -> Result<Expectation, Halt> {
        // Claims are about intuitionistic logic, and only its theorems carry over.
        let claimed = drawn
            .claimed
            .filter(|&verdict| logic == Logic::Intuitionistic || verdict == Verdict::Provable);
        if let (Some(verdict), None) = (claimed, &drawn.problem) {
            return Ok(Expectation::Known(verdict, Basis::Construction));
        }
        Ok(match (self.decide(logic, &drawn.formula)?, claimed) {
            (Some(gold), Some(header)) if gold != header => {
                self.uphold(logic, &drawn.formula, gold, Basis::Gold)?;
                let problem = drawn.problem.as_deref().unwrap_or_default();
                Expectation::Clash(format!(
                    "{problem}: its status says {header}, but gold finds it {gold}; no prover was judged on it"
                ))
            }
            (Some(gold), _) => Expectation::Known(gold, Basis::Gold),
            (None, Some(header)) => Expectation::Known(header, Basis::StatusHeader),
            (None, None) => Expectation::Undecided,
        })
    }

    /// Checks an expected verdict on the very formula that was sent, before anyone is accused.
    /// `None` if that is beyond the budget.
    pub(super) fn uphold(
        &self,
        logic: Logic,
        sent: &Formula,
        expected: Verdict,
        basis: Basis,
    ) -> Result<Option<Upheld>, Halt> {
        let Some(subject) = subject(logic, sent) else {
            return Ok(None);
        };
        let ours = |what: String| {
            Halt::Internal(format!(
                "{what}. This is a bug in proverfuzz, not in the prover. The formula: {sent}"
            ))
        };
        let checked = certify(&subject, &self.budget)
            .map_err(|error| ours(format!("gold's evidence failed its check: {error}")))?;
        match checked {
            Some(checked) if checked.verdict() == expected => Ok(Some(Upheld {
                checked,
                subject,
                logic,
            })),
            Some(_) if basis == Basis::StatusHeader => Err(Halt::BadInput(format!(
                "a status header says {expected}, which is wrong for {sent}"
            ))),
            Some(checked) => Err(ours(format!(
                "the verdict {expected} was expected, but the evidence says {}",
                checked.verdict()
            ))),
            None => Ok(None),
        }
    }
}

/// The formula whose intuitionistic verdict is wanted. By Glivenko's theorem, `F` is classically
/// valid exactly when `~~F` is an intuitionistic theorem.
fn subject(logic: Logic, formula: &Formula) -> Option<Formula> {
    if logic == Logic::Intuitionistic {
        return Some(formula.clone());
    }
    let mut builder = Builder::holding(formula);
    let negated = builder.not(formula.root());
    let twice = builder.not(negated);
    builder.finish(twice).ok()
}

pub(super) struct Upheld {
    checked: Checked,
    subject: Formula,
    logic: Logic,
}

impl Upheld {
    pub(super) fn evidence(&self) -> Evidence {
        let render = |format| {
            evidence::render(&self.checked, &self.subject, format)
                .filter(|text| text.len() <= Oracle::EVIDENCE_BYTES)
        };
        let json = render(Format::Json);
        let countermodel = self
            .checked
            .countermodel()
            .filter(|_| json.is_some())
            .cloned();
        Evidence {
            text: render(Format::Text),
            dot: render(Format::Dot),
            coq: render(Format::Coq),
            json,
            countermodel,
        }
    }
}

/// Says plainly what an accusation rests on.
pub(super) fn grounds(upheld: Option<&Upheld>, basis: Basis) -> String {
    let Some(upheld) = upheld else {
        let rests_on = match basis {
            Basis::Gold => "gold's verdict on the source formula",
            Basis::Construction => "how the source formula was constructed",
            Basis::StatusHeader => "the problem's status header",
        };
        return format!("not checked, as the formula sent is too hard: it rests on {rests_on}");
    };
    let evidence = if upheld.checked.verdict() == Verdict::Provable {
        "proof"
    } else {
        "countermodel"
    };
    let of = if upheld.logic == Logic::Classical {
        "the double negation of "
    } else {
        ""
    };
    format!("checked {evidence} of {of}the formula sent")
}
