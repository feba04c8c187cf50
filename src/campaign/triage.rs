//! From the witnesses of a class to findings: shrink, confirm in a fresh process, add evidence.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::case::{Question, Trial, hardening_seed};
use super::examiner::{Examiner, Hearing};
use super::finding::{Asked, Features};
use super::judge::{self, Ruling};
use super::oracle::{self, Basis};
use super::{Finding, Halt, Label, Witness};
use crate::config::Kind;
use crate::formula::Formula;
use crate::shrink::{Shrinker, Spent, weight};
use crate::suspect::Limit;
use crate::transform::Chain;

/// Gold's steps on one candidate. A harder candidate is a poor bug report anyway.
const CANDIDATE_STEPS: u64 = 500_000;

/// The ways that a failure is shrunk.
#[derive(Clone, Copy)]
enum Search {
    Descend,
    Wander,
}

/// A kind of failure that is being hunted for in smaller formulas.
struct Hunt<'e, 'a> {
    examiner: &'e mut Examiner<'a>,
    label: &'e Label,
    /// For a disagreement: the hardening, with its seed. The formulas hunted are then sources.
    hardening: Option<(Chain, u64)>,
}

impl Hunt<'_, '_> {
    fn trial(&mut self, formula: &Formula) -> Result<Option<Trial>, Halt> {
        let Some((chain, seed)) = &self.hardening else {
            let trial = self.examiner.trial(formula)?.ok();
            // No need to ask where the answer could not be a failure of this kind.
            let wanted = match self.label.kind {
                Kind::WrongSuccess => Some(crate::formula::Verdict::Unprovable),
                Kind::WrongFailure => Some(crate::formula::Verdict::Provable),
                _ => None,
            };
            return Ok(trial.filter(|trial| wanted.is_none() || trial.expected == wanted));
        };
        let question = |formula| Question::new(self.examiner.target, &Arc::new(formula)).ok();
        let hardened = chain.apply(formula, *seed).ok().and_then(question);
        Ok(hardened
            .zip(question(formula.clone()))
            .map(|(question, source)| Trial {
                question,
                expected: None,
                before: Some(source),
            }))
    }

    fn is_quarry(&self, hearing: &Hearing) -> bool {
        let Label {
            kind, signature, ..
        } = self.label;
        hearing.ruling == Ruling::Failed(*kind)
            && (signature.is_empty()
                || judge::signature(*kind, &hearing.outcome.detail) == *signature)
    }

    /// Lighter and lighter formulas that failed in a live process, from `start` on.
    fn search(
        &mut self,
        start: &Formula,
        search: Search,
        deadline: Instant,
    ) -> Result<Vec<Formula>, Halt> {
        let target = self.examiner.target;
        // A regression must not slide into a known bug by gaining that bug's connectives.
        let language = if self.label.regressed {
            Features::of(start).connectives
        } else {
            target.syntax.takes().to_vec()
        };
        // Waiting out the limit for each candidate would spend the budget in a few steps.
        let patience = (target.table().timeout.0 / 8)
            .max(Duration::from_millis(100))
            .min(target.table().timeout.0);
        let full_budget = self.examiner.oracle.budget;
        self.examiner.oracle.budget =
            full_budget.with_steps(CANDIDATE_STEPS.max(100 * start.size() as u64));
        let hasty = !matches!(self.label.kind, Kind::OutOfMemory | Kind::StackOverflow);
        let suspect = self.examiner.fresh()?;
        let mut halt = None;
        let mut slowest_failure = Duration::ZERO;
        let mut fails = |formula: &Formula| -> Result<bool, Halt> {
            let Some(trial) = self.trial(formula)? else {
                return Ok(false);
            };
            let limit = match self.examiner.limit(&trial) {
                Limit::Full(_) if self.label.kind == Kind::Timeout => Limit::Full(patience),
                Limit::Full(time) if hasty && !slowest_failure.is_zero() => {
                    Limit::Full(time.min(patience + 4 * slowest_failure))
                }
                limit => limit,
            };
            let hearing = self.examiner.hear(&suspect, &trial, limit)?;
            let found = self.is_quarry(&hearing);
            if found {
                slowest_failure = slowest_failure.max(hearing.outcome.elapsed);
            }
            Ok(found)
        };
        // Some time is kept back for giving the atoms tidy names.
        let cutoff = std::cell::Cell::new(deadline);
        let mut shrinker = Shrinker::new(start.clone(), &language, |formula: &Formula| {
            if halt.is_some() || Instant::now() >= cutoff.get() {
                return Err(Spent);
            }
            fails(formula)
                .map_err(|error| halt = Some(error))
                .map_err(|()| Spent)
        });
        let ended = match search {
            Search::Descend => shrinker.descend(),
            Search::Wander => shrinker.wander(start.nodes().len() as u64),
        };
        if ended.is_err() {
            cutoff.set(Instant::now() + patience);
            let _ = shrinker.tidy_names();
        }
        let trail = shrinker.into_trail();
        self.examiner.oracle.budget = full_budget;
        halt.map_or(Ok(trail), Err)
    }

    /// The lightest formula of the trail that fails alone and under the full limit, by bisection.
    fn confirm(&mut self, trail: &[Formula]) -> Result<Option<(Formula, Trial, Hearing)>, Halt> {
        const TRIES: usize = 4;
        let (mut low, mut high, mut best) = (0, trail.len(), None);
        for attempt in 0..TRIES {
            if low >= high {
                break;
            }
            let place = match attempt {
                0 => high - 1,
                _ if attempt == TRIES - 1 && best.is_none() => 0,
                _ => (low + high) / 2,
            };
            let heard = self
                .trial(&trail[place])?
                .map(|trial| Ok::<_, Halt>((self.examiner.hear_alone(&trial)?, trial)))
                .transpose()?;
            match heard.filter(|(hearing, _)| self.is_quarry(hearing)) {
                Some((hearing, trial)) => {
                    (low, best) = (place + 1, Some((trail[place].clone(), trial, hearing)))
                }
                None => high = place,
            }
        }
        Ok(best)
    }

    /// Makes the finding smaller, if a search finds a way. Gives the formula to go on from.
    fn improve(
        &mut self,
        finding: &mut Finding,
        start: &Formula,
        search: Option<(Search, Instant)>,
    ) -> Result<Formula, Halt> {
        let trail = match search {
            Some((search, deadline)) => self.search(start, search, deadline)?,
            None => vec![start.clone()],
        };
        let settled =
            finding.confirmed && trail.len() == 1 && finding.minimal.formula == start.to_string();
        finding.shrunk |= search.is_some() && settled;
        let Some((formula, trial, hearing)) = (if settled { None } else { self.confirm(&trail)? })
        else {
            return Ok(start.clone());
        };
        finding.minimal = asked(&trial.question);
        finding.features = Features::of(&trial.question.formula);
        finding.before = trial.before.iter().map(asked).collect();
        finding.expected = trial.expected;
        finding.got = hearing.outcome.answer.as_str().to_owned();
        finding.output = hearing.outcome.detail;
        finding.shrunk |= search.is_some();
        finding.confirmed = true;
        Ok(formula)
    }
}

fn asked(question: &Question) -> Asked {
    Asked {
        formula: question.formula.to_string(),
        sent: question.text.to_string(),
    }
}

/// What to examine: some witnesses of one class.
pub(super) struct Inquiry {
    pub(super) label: Label,
    pub(super) witnesses: Vec<Witness>,
    /// The findings so far. No effort is spent on one that is known.
    pub(super) findings: Vec<Finding>,
    /// `None` forbids shrinking.
    pub(super) budget: Option<Duration>,
}

impl<'a> Examiner<'a> {
    pub(super) fn examine(&mut self, inquiry: &Inquiry) -> Result<Vec<Finding>, Halt> {
        let Inquiry {
            label, witnesses, ..
        } = inquiry;
        let started = Instant::now();
        let budget = inquiry
            .budget
            .filter(|_| label.kind != Kind::Flaky && !label.marginal);
        let is_known = |finding: &Finding| {
            finding
                .home(&inquiry.findings)
                .is_some_and(|place| inquiry.findings[place].carried)
        };
        // Only wrong answers are told apart by their shrunk formulas, and only they come cheap.
        let several = label.kind.is_wrong_answer() && budget.is_some();
        let mut groups: Vec<(Finding, Formula)> = Vec::new();
        for witness in witnesses {
            let late = budget.is_some_and(|budget| started.elapsed() > budget / 2);
            if groups
                .iter()
                .any(|(finding, _)| finding.confirmed || !several)
                && (late || !several)
            {
                break;
            }
            let mut finding = Finding::unexamined(label, witness);
            let (mut hunt, start) = self.hunt(label, &mut finding, witness)?;
            let search = budget
                .filter(|_| several || !is_known(&finding))
                .map(|budget| (Search::Descend, started + budget));
            let best = if label.kind == Kind::Flaky || label.marginal {
                start
            } else {
                hunt.improve(&mut finding, &start, search)?
            };
            match groups
                .iter_mut()
                .find(|(other, _)| other.features.resembles(&finding.features) || !other.confirmed)
            {
                Some(group)
                    if (!finding.confirmed, weight(&best))
                        < (!group.0.confirmed, weight(&group.1)) =>
                {
                    *group = (finding, best)
                }
                Some(_) => {}
                None => groups
                    .extend((finding.confirmed || groups.is_empty()).then_some((finding, best))),
            }
        }
        let mut findings = Vec::new();
        let shares = (1..=groups.len() as u32).rev();
        for ((mut finding, best), share) in groups.into_iter().zip(shares) {
            if let Some(budget) =
                budget.filter(|_| several && finding.confirmed && !is_known(&finding))
            {
                let deadline = Instant::now() + budget.saturating_sub(started.elapsed()) / share;
                Hunt {
                    examiner: self,
                    label,
                    hardening: None,
                }
                .improve(&mut finding, &best, Some((Search::Wander, deadline)))?;
            }
            self.add_evidence(&mut finding)?;
            finding.name();
            findings.push(finding);
        }
        Ok(findings)
    }

    /// The hunt for a witness's failure, and the formula to start from.
    fn hunt<'e>(
        &'e mut self,
        label: &'e Label,
        finding: &mut Finding,
        witness: &Witness,
    ) -> Result<(Hunt<'e, 'a>, Formula), Halt> {
        let row = &witness.row;
        let stored = |text: &str| {
            Question::stored(self.target, text)
                .map_err(|cause| Halt::Internal(format!("a stored formula is unusable: {cause}")))
        };
        let mut start = stored(&row.formula)?;
        finding.minimal = asked(&start);
        finding.features = Features::of(&start.formula);
        finding.before = witness
            .history
            .iter()
            .map(|text| stored(text).map(|question| asked(&question)))
            .collect::<Result<_, _>>()?;
        let mut hardening = None;
        if label.kind == Kind::SelfDisagreement {
            start = stored(&row.source)?;
            finding.before = vec![asked(&start)];
            hardening = row
                .hardening
                .parse()
                .ok()
                .map(|chain| (chain, hardening_seed(row.seed, row.case)));
        }
        Ok((
            Hunt {
                examiner: self,
                label,
                hardening,
            },
            Arc::unwrap_or_clone(start.formula),
        ))
    }

    fn add_evidence(&mut self, finding: &mut Finding) -> Result<(), Halt> {
        let logic = self.target.table().logic;
        let formula: Formula = finding.minimal.formula.parse().map_err(|error| {
            Halt::Internal(format!("a printed formula does not read back: {error}"))
        })?;
        let verdict = match finding.expected {
            None => self.oracle.decide(logic, &formula)?,
            known => known,
        };
        let upheld = verdict
            .map(|verdict| self.oracle.uphold(logic, &formula, verdict, Basis::Gold))
            .transpose()?
            .flatten();
        if let Some(upheld) = upheld {
            finding.evidence = upheld.evidence();
            finding.basis = oracle::grounds(Some(&upheld), Basis::Gold);
        } else if finding.basis.starts_with("checked")
            && finding.minimal.sent != finding.origin.sent
        {
            finding.basis =
                "not checked, as the formula is too hard: it rests on gold's verdict".to_owned();
        }
        Ok(())
    }

    /// Shrinks a formula of the user's. The inner error says why there is nothing to shrink.
    pub(crate) fn shrink(
        &mut self,
        formula: &Formula,
        budget: Duration,
    ) -> Result<Result<Finding, String>, Halt> {
        let name = self.target.name();
        let trial = match self.trial(formula)? {
            Ok(trial) => trial,
            Err(reason) => {
                return Ok(Err(format!(
                    "{name} cannot be asked this formula: {reason}"
                )));
            }
        };
        let Hearing { ruling, outcome } = self.hear_alone(&trial)?;
        let kind = match ruling {
            Ruling::Failed(kind) => kind,
            Ruling::Solved => {
                return Ok(Err(format!(
                    "{name} gets this formula right: it is {}",
                    outcome.answer.as_str()
                )));
            }
            Ruling::Undecided => return Ok(Err("gold cannot decide this formula".to_owned())),
            _ => {
                return Ok(Err(format!(
                    "{name} gives no verdict on this formula ({}), which is no failure",
                    outcome.answer.as_str()
                )));
            }
        };
        if matches!(kind, Kind::Crash | Kind::Garbage)
            && self.target.table().mode == crate::config::Mode::Oneshot
        {
            self.vet()?;
        }
        let label = Label {
            signature: judge::signature(kind, &outcome.detail),
            ..Label::plain(kind)
        };
        let mut row = super::Row::of(name, kind, &trial, formula, outcome);
        row.confirmed = true;
        let witness = Witness {
            row,
            features: Features::of(formula),
            history: Vec::new(),
            examined: false,
        };
        let inquiry = Inquiry {
            label,
            witnesses: vec![witness],
            findings: Vec::new(),
            budget: Some(budget),
        };
        Ok(self.examine(&inquiry)?.pop().ok_or_else(String::new))
    }
}
