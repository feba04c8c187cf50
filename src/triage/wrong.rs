//! Wrong answers: reduce many unlike ones to their cores, group the cores, and find each group's
//! smallest formula.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::examiner::Examiner;
use super::group::{self, Bug};
use super::inquiry::{Group, Inquiry, Sorted};
use super::known::Known;
use super::lab::{self, Lab, Search};
use super::reduce::{self, Core};
use crate::formula::Formula;
use crate::halt::Halt;
use crate::record::{Finding, Label, Rules, Witness};
use crate::shrink::weight;

/// The shares of the budget by which reducing ends: as a rule, and while failures are unexplained.
const REDUCE_UNTIL: f64 = 0.4;
const EXPLAIN_UNTIL: f64 = 0.8;

/// How many of a group's formulas are shrunk in search of its smallest.
const STARTS: usize = 6;

/// A witness that has been reduced.
struct Reduced<'i> {
    label: &'i Label,
    witness: &'i Witness,
    start: Formula,
    core: Core,
}

struct Sorter<'i, 'e, 'a> {
    inquiry: &'i Inquiry,
    lab: Lab<'e, 'a>,
    waiting: Vec<&'i (Label, Witness)>,
    reduced: Vec<Reduced<'i>>,
    /// A witness that did not fail again in the live process.
    wavering: Option<&'i (Label, Witness)>,
}

pub(super) fn sort(
    examiner: &mut Examiner<'_>,
    inquiry: &Inquiry,
    known: Option<&Known>,
) -> Result<Sorted, Halt> {
    let (started, budget) = (Instant::now(), inquiry.budget.unwrap_or_default());
    let mut lab = Lab::new(
        examiner,
        &Label::plain(inquiry.kind),
        started + budget.mul_f64(EXPLAIN_UNTIL),
    )?;
    lab.unsteady = inquiry.unsteady;
    let waiting = inquiry.witnesses.iter().collect();
    let mut sorter = Sorter {
        inquiry,
        lab,
        waiting,
        reduced: Vec::new(),
        wavering: None,
    };
    sorter.reduce(started + budget.mul_f64(REDUCE_UNTIL))?;
    let bugs = sorter.bugs();
    let any_regressed = inquiry.witnesses.iter().any(|(label, _)| label.regressed);
    let is_familiar = |(label, witness): (&Label, &Witness)| {
        !any_regressed && known.is_some_and(|known| known.failed(label, &witness.row))
    };

    let mut groups = Vec::new();
    let mut to_present = bugs.iter().filter(|bug| bug.finding.is_none()).count() as u32;
    for bug in bugs.iter().filter(|bug| !bug.cores.is_empty()) {
        let left = (started + budget).saturating_duration_since(Instant::now());
        sorter.lab.deadline = Instant::now() + left / to_present.max(1);
        to_present -= u32::from(bug.finding.is_none());
        let mut members = bug.cores.iter().map(|&place| &sorter.reduced[place]);
        let familiar = members.any(|one| is_familiar((one.label, one.witness)));
        groups.push(Group {
            finding: sorter.present(bug, &bugs)?,
            familiar,
        });
    }
    for (label, witness) in sorter.leftovers(&bugs, &groups) {
        let finding = sorter.as_found(label, witness)?;
        groups.push(Group {
            finding,
            familiar: is_familiar((label, witness)),
        });
    }
    let explained = |witness: &Witness| bugs.iter().any(|bug| bug.rules.may_explain(witness.rules));
    let unsorted = sorter
        .waiting
        .iter()
        .filter(|(_, witness)| !explained(witness))
        .count();
    Ok(Sorted {
        groups,
        unsorted: if inquiry.budget.is_some() {
            unsorted as u64
        } else {
            0
        },
    })
}

impl<'i> Sorter<'i, '_, '_> {
    fn formula(&mut self, witness: &Witness) -> Result<Formula, Halt> {
        self.lab.pace = Duration::from_millis(witness.row.millis);
        Ok(Arc::unwrap_or_clone(
            lab::stored(self.lab.examiner, &witness.row.formula)?.formula,
        ))
    }

    fn bugs(&self) -> Vec<Bug> {
        let findings: Vec<Rules> = self
            .inquiry
            .findings
            .iter()
            .map(|finding| finding.rules)
            .collect();
        let rank =
            |one: &Reduced<'_>| (one.core.rules, (!one.core.whole, weight(&one.core.formula)));
        group::bugs(
            &findings,
            &self.reduced.iter().map(rank).collect::<Vec<_>>(),
        )
    }

    /// Reduces witnesses, first those that no bug found so far can account for.
    fn reduce(&mut self, soft_end: Instant) -> Result<(), Halt> {
        while !self.waiting.is_empty() && !self.lab.is_late() {
            let bugs = self.bugs();
            let explained =
                |witness: &Witness| bugs.iter().any(|bug| bug.rules.is_akin(witness.rules));
            let unexplained = self
                .waiting
                .iter()
                .position(|(_, witness)| !explained(witness));
            if unexplained.is_none() && Instant::now() >= soft_end {
                break;
            }
            let place = unexplained.unwrap_or(0);
            let next @ (label, witness) = self.waiting[place];
            let start = self.formula(witness)?;
            match self.lab.fails(&start) {
                Ok(true) => {
                    let core = reduce::core(
                        &mut self.lab,
                        &start,
                        bugs.iter().map(|bug| bug.rules).collect(),
                    );
                    self.reduced.push(Reduced {
                        label,
                        witness,
                        start,
                        core,
                    });
                }
                Ok(false) => drop(self.wavering.get_or_insert(next)),
                Err(_) => break,
            }
            self.waiting.remove(place);
        }
        self.lab.go_on()
    }

    fn is_carried(&self, bug: &Bug) -> bool {
        bug.finding
            .is_some_and(|place| self.inquiry.findings[place].carried)
    }

    fn present(&mut self, bug: &Bug, all: &[Bug]) -> Result<Finding, Halt> {
        let members: Vec<&Reduced<'_>> = bug
            .cores
            .iter()
            .map(|&place| &self.reduced[place])
            .collect();
        let is_carried = self.is_carried(bug);
        // A regression that comes down to a known bug's rules is shown as it was found.
        let regressed = members
            .iter()
            .find(|one| one.label.regressed && !is_carried);
        let lead = regressed.unwrap_or(&members[0]);
        let label = Label {
            regressed: regressed.is_some(),
            ..lead.label.clone()
        };
        let mut finding = Finding::unexamined(&label, lead.witness);
        (finding.rules, finding.pattern) = (bug.rules, reduce::pattern(bug.rules));
        let mut formulas = vec![members[0].core.formula.clone(), lead.start.clone()];
        let mut ended = members[0].core.whole;
        self.lab.pace = Duration::from_millis(lead.witness.row.millis);
        if bug.finding.is_none() {
            let (smallest, whole) = smallest(&mut self.lab, bug, all, &members);
            formulas.insert(0, self.lab.tidied(&smallest));
            ended = whole;
        }
        self.lab.go_on()?;
        let mut shown = None;
        for formula in &formulas {
            if self.lab.confirm(&mut finding, formula)? {
                shown = Some(formula);
                break;
            }
        }
        finding.confirmed = shown.is_some();
        finding.shrunk = ended && shown == formulas.first();
        finding.out_of_time = !ended;
        // Cores with other rules come first, as they are the likeliest to be another bug after all.
        let cores = members
            .iter()
            .map(|one| &one.core)
            .filter(|core| core.whole);
        let mut forms: Vec<&Formula> = cores
            .flat_map(|core| [&core.formula].into_iter().chain(&core.rest))
            .collect();
        let mut met = Vec::new();
        forms.sort_by_cached_key(|form| {
            let rules = Rules::of(form);
            met.push(rules);
            met.iter().filter(|&&other| other == rules).count()
        });
        forms
            .iter()
            .for_each(|form| finding.add_form(&form.to_string()));
        self.lab
            .check_steady(&mut finding, shown.unwrap_or(&lead.start))?;
        finding.name();
        Ok(finding)
    }

    /// The witnesses that must be reported as they were found, as no group stands for them.
    fn leftovers(&self, bugs: &[Bug], groups: &[Group]) -> Vec<(&'i Label, &'i Witness)> {
        let regressions: Vec<Rules> = groups
            .iter()
            .filter(|group| group.finding.label.regressed)
            .map(|group| group.finding.rules)
            .collect();
        let all = self
            .inquiry
            .witnesses
            .iter()
            .map(|(label, witness)| (label, witness));
        let known = bugs.iter().filter(|bug| self.is_carried(bug));
        let ended_in_known: Vec<&Witness> = known
            .flat_map(|bug| &bug.cores)
            .map(|&core| self.reduced[core].witness)
            .collect();
        let lost = all.clone().filter(|(label, witness)| {
            let slipped = ended_in_known
                .iter()
                .any(|other| std::ptr::eq(*other, *witness));
            let is_explained = regressions
                .iter()
                .any(|rules| rules.may_explain(witness.rules));
            label.regressed && !is_explained && (slipped || regressions.is_empty())
        });
        let mut leftovers: Vec<_> = lost
            .min_by_key(|(_, witness)| witness.size)
            .into_iter()
            .collect();
        if bugs.iter().all(|bug| bug.cores.is_empty()) {
            leftovers.extend(
                all.filter(|(label, _)| !label.regressed)
                    .min_by_key(|(_, witness)| witness.size),
            );
        } else if let Some((label, witness)) = self
            .wavering
            .filter(|_| self.lab.unsteady && !self.inquiry.unsteady)
        {
            leftovers.push((label, witness));
        }
        leftovers
    }

    fn as_found(&mut self, label: &Label, witness: &Witness) -> Result<Finding, Halt> {
        let (formula, mut finding) = (self.formula(witness)?, Finding::unexamined(label, witness));
        finding.confirmed = self.lab.confirm(&mut finding, &formula)?;
        if self.inquiry.budget.is_some() && self.reduced.is_empty() {
            finding.out_of_time = self.wavering.is_none();
        } else if self.inquiry.budget.is_some() {
            finding.pattern =
                "it is shown as it was found, as shrinking it leads to a known bug".to_owned();
        }
        self.lab.check_steady(&mut finding, &formula)?;
        finding.name();
        Ok(finding)
    }
}

/// The smallest formula found that shows this bug and not another, and whether it is minimal.
fn smallest(
    lab: &mut Lab<'_, '_>,
    bug: &Bug,
    all: &[Bug],
    members: &[&Reduced<'_>],
) -> (Formula, bool) {
    let others = all.iter().filter(|other| !std::ptr::eq(*other, bug));
    let foreign: Rules = others.clone().map(|other| other.rules).collect();
    let is_alone = others.count() == 0;
    let mut best = (members[0].core.formula.clone(), members[0].core.whole);
    let mut improve = |lab: &mut Lab<'_, '_>, start: Option<&Formula>, search| {
        let start = start.unwrap_or(&best.0);
        let forbidden = foreign.without(Rules::of(&members[0].core.formula));
        let (mut trail, ended) = lab.shrink(start, search, lab.language(), |formula| {
            !Rules::of(formula).meets(forbidden)
        });
        let found = trail.pop().expect("the start is on the trail");
        let lighter = weight(&found) < weight(&best.0);
        if lighter
            && (is_alone
                || reduce::core(lab, &found, foreign).rules.is_akin(bug.rules)
                    && !Rules::of(&found).meets(forbidden))
        {
            // A walk descends from each record that it sets, so its end leaves the result minimal.
            best = (found, ended || search == Search::Wander && best.1);
        }
    };
    let mut starts: Vec<&Formula> = members
        .iter()
        .flat_map(|one| [&one.core.formula, &one.start])
        .collect();
    starts.sort_by_key(|formula| weight(formula));
    starts.dedup();
    for start in starts.into_iter().take(STARTS) {
        improve(lab, Some(start), Search::Descend);
    }
    improve(lab, None, Search::Wander);
    best
}
