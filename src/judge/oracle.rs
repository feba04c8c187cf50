//! The right answer, and what it rests on.

use crate::check::Checked;
use crate::config::Logic;
use crate::formula::{Builder, Formula, Id, Node, Verdict};
use crate::halt::Halt;
use crate::prove::evidence::{self, Format};
use crate::prove::{Budget, Prover, certify};
use crate::record::{Basis, Certified, Evidence, Grounds};
use crate::search::Drawn;

/// Steps, not time, bound gold, so that its verdicts are the same on every machine.
pub(crate) const GOLD_STEPS: u64 = 50_000_000;

pub(crate) enum Expectation {
    Known(Verdict, Basis),
    Undecided,
    /// A problem's header and gold disagree.
    Clash(String),
}

#[derive(Clone)]
pub(crate) struct Oracle {
    gold: Prover,
    classical: Prover,
    textbook: Prover,
    pub(crate) budget: Budget,
}

impl Oracle {
    /// Evidence is kept in the run's state, so very long forms of it are left out.
    const EVIDENCE_BYTES: usize = 100_000;

    /// What the plain sequent calculus may spend on a formula that counts as easy.
    const EASY_STEPS: u64 = 2000;

    pub(crate) fn new(gold: Prover, steps: u64) -> Oracle {
        let budget = Budget::default().with_time(None).with_steps(steps);
        let built_in = |name: &str| name.parse().expect("it is built in");
        Oracle {
            gold,
            classical: built_in("classical"),
            textbook: built_in("ljfa"),
            budget,
        }
    }

    pub(crate) fn decide(
        &mut self,
        logic: Logic,
        formula: &Formula,
    ) -> Result<Option<Verdict>, Halt> {
        let prover = if logic == Logic::Classical {
            &mut self.classical
        } else {
            &mut self.gold
        };
        let translated = match logic {
            Logic::Minimal => subject(logic, formula),
            _ => None,
        };
        prover
            .decide(translated.as_ref().unwrap_or(formula), &self.budget)
            .map_err(|error| {
                Halt::BadInput(format!("{error}; choose another --gold, or leave it out"))
            })
    }

    /// Whether a prover that is slow on this formula has something to explain. The logic is
    /// PSPACE-complete, so every prover is slow on some.
    pub(crate) fn is_easy(&mut self, formula: &Formula) -> bool {
        matches!(
            self.textbook
                .decide(formula, &self.budget.with_steps(Self::EASY_STEPS)),
            Ok(Some(_))
        )
    }

    pub(crate) fn expect(&mut self, logic: Logic, drawn: &Drawn) -> Result<Expectation, Halt> {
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

    /// What an accusation of contradicting the expected verdict would rest on.
    pub(crate) fn grounds(
        &self,
        logic: Logic,
        sent: &Formula,
        expected: Verdict,
        basis: Basis,
    ) -> Result<Grounds, Halt> {
        let upheld = self.uphold(logic, sent, expected, basis)?;
        Ok(upheld.map_or(Grounds::Unchecked(basis), |upheld| {
            Grounds::Checked(upheld.certified())
        }))
    }

    /// Checks an expected verdict on the very formula that was sent, before anyone is accused.
    /// `None` if that is beyond the budget.
    pub(crate) fn uphold(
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
/// valid exactly when `~~F` is an intuitionistic theorem. Minimal logic has `false` as an atom.
fn subject(logic: Logic, formula: &Formula) -> Option<Formula> {
    let mut builder = Builder::holding(formula);
    let root = match logic {
        Logic::Intuitionistic => return Some(formula.clone()),
        Logic::Classical => {
            let negated = builder.not(formula.root());
            builder.not(negated)
        }
        Logic::Minimal => {
            let falsum = builder.fresh("falsum");
            let mut parts: Vec<Id> = Vec::with_capacity(formula.nodes().len());
            for node in formula.nodes() {
                parts.push(match node.map(|child| parts[child as usize]) {
                    Node::False => falsum,
                    Node::Not(a) => builder.imp(a, falsum),
                    other => builder.add(other),
                });
            }
            parts[formula.root() as usize]
        }
    };
    builder.finish(root).ok()
}

pub(crate) struct Upheld {
    checked: Checked,
    subject: Formula,
    logic: Logic,
}

impl Upheld {
    pub(crate) fn certified(&self) -> Certified {
        Certified::new(&self.checked, self.logic)
    }

    pub(crate) fn evidence(&self) -> Evidence {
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
