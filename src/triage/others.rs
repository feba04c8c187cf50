//! Failures other than wrong answers. Their label tells them apart, so each label is one finding.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::examiner::{Examiner, Hearing};
use super::inquiry::{Group, Inquiry, Sorted};
use super::known::Known;
use super::lab::{self, Lab, Search};
use super::replay;
use crate::config::Kind;
use crate::formula::Formula;
use crate::halt::Halt;
use crate::judge::{Ruling, Trial, hardening_seed};
use crate::record::{Basis, Fault, Finding, Label, LongerTry, Rules, Witness};
use crate::suspect::Limit;

/// A timeout's longer try has up to this many times the limit.
const LONGER: u32 = 10;

/// The share of its time in which a timeout is shrunk. The rest is for the longer try.
const TIMEOUT_SHRINKING: f64 = 0.3;

/// How many formulas of a trail are tried alone, by bisection.
const CONFIRMATIONS: usize = 4;

pub(super) fn sort(
    examiner: &mut Examiner<'_>,
    inquiry: &Inquiry,
    known: Option<&Known>,
) -> Result<Sorted, Halt> {
    let end = Instant::now() + inquiry.budget.unwrap_or_default();
    let mut leads: Vec<(Label, &Witness)> = Vec::new();
    for (label, witness) in &inquiry.witnesses {
        if leads.iter().all(|(other, _)| !other.is_like(label)) {
            leads.push((label.clone(), witness));
        }
    }
    let mut groups: Vec<Group> = Vec::new();
    for (left, (label, witness)) in (1..=leads.len() as u32).rev().zip(leads) {
        let label = as_of_now(examiner, label, witness)?;
        let time = inquiry
            .budget
            .map(|_| end.saturating_duration_since(Instant::now()) / left);
        // Shrinking would only lead to a finding that is there already.
        let is_covered = inquiry
            .findings
            .iter()
            .any(|finding| finding.carried && finding.label.is_like(&label));
        let familiar = known.is_some_and(|known| known.failed(&label, &witness.row));
        let findings = examine(
            examiner,
            &label,
            witness,
            time.filter(|_| !is_covered),
            inquiry.unsteady,
        )?;
        groups.extend(findings.into_iter().map(|finding| Group {
            familiar: familiar && finding.label.kind == label.kind,
            finding,
        }));
    }
    Ok(Sorted {
        groups,
        unsorted: 0,
    })
}

/// A crash's label as it reads today. An earlier release may have filed it under other words.
fn as_of_now(examiner: &mut Examiner<'_>, label: Label, witness: &Witness) -> Result<Label, Halt> {
    if label.kind != Kind::Crash {
        return Ok(label);
    }
    let question = lab::stored(examiner, &witness.row.formula)?;
    let trial = Trial {
        question,
        expected: witness.row.expected,
        before: None,
    };
    let hearing = examiner.hear_for(&label, &examiner.fresh()?, &trial, examiner.limit(&trial))?;
    let now = hearing.label().filter(|now| now.kind == Kind::Crash);
    Ok(now.map_or(label.clone(), |now| Label {
        signature: now.signature,
        ..label
    }))
}

/// The witness's finding, and perhaps a wrong answer that only more time brought out.
fn examine(
    examiner: &mut Examiner<'_>,
    label: &Label,
    witness: &Witness,
    time: Option<Duration>,
    unsteady: bool,
) -> Result<Vec<Finding>, Halt> {
    let (started, row) = (Instant::now(), &witness.row);
    let mut finding = Finding::unexamined(label, witness);
    let disagrees = label.kind == Kind::SelfDisagreement;
    let source = disagrees
        .then(|| lab::stored(examiner, &row.source))
        .transpose()?;
    let found = Trial {
        question: lab::stored(examiner, &row.formula)?,
        expected: row.expected,
        before: source,
    };
    lab::describe(examiner, &mut finding, &found)?;
    // The history is left out, as it may take minutes to go through.
    finding.rate = (label.kind == Kind::Flaky)
        .then(|| replay::rate(examiner, &finding))
        .transpose()?;
    let earlier = witness
        .history
        .iter()
        .map(|text| lab::stored(examiner, text));
    let earlier = earlier.chain(found.before.clone().map(Ok));
    finding.before = earlier
        .map(|question| Ok(question?.asked()))
        .collect::<Result<_, Halt>>()?;
    finding.pattern = label.pattern();
    let mut findings = Vec::new();
    if label.kind != Kind::Flaky && !label.marginal {
        let start = Arc::unwrap_or_clone(found.before.unwrap_or(found.question).formula);
        let end = started + time.unwrap_or_default();
        let share = if label.kind == Kind::Timeout {
            TIMEOUT_SHRINKING
        } else {
            0.8
        };
        let mut lab = Lab::new(
            examiner,
            label,
            started + time.unwrap_or_default().mul_f64(share),
        )?;
        (lab.unsteady, lab.pace) = (
            unsteady && !label.kind.is_limit(),
            Duration::from_millis(row.millis),
        );
        let chain = row.hardening.parse().ok().filter(|_| disagrees);
        lab.hardening = chain.map(|chain| (chain, hardening_seed(row.seed, row.case)));
        let (mut trail, mut ended) = (vec![start], false);
        if time.is_some() {
            (trail, ended) = lab.shrink(&trail[0], Search::Descend, lab.language(), |_| true);
            let tidy = trail
                .last()
                .filter(|_| !ended && trail.len() > 1)
                .map(|last| lab.tidied(last));
            trail.extend(tidy);
            lab.go_on()?;
        }
        let shown = match time {
            Some(_) if label.kind == Kind::Timeout => {
                outwait(&mut lab, &mut finding, &trail, end, &mut findings)?
            }
            _ => bisect(&mut lab, &mut finding, &trail, end)?,
        };
        finding.shrunk = ended && shown.is_some();
        finding.out_of_time =
            time.is_some() && (!ended || shown.is_none() && Instant::now() >= end);
        if !label.kind.is_limit() {
            lab.check_steady(&mut finding, &trail[shown.unwrap_or(0)])?;
        }
    }
    findings.insert(0, finding);
    findings.iter_mut().for_each(Finding::name);
    Ok(findings)
}

/// The place of the lightest formula of the trail that fails alone and under the full limit.
fn bisect(
    lab: &mut Lab<'_, '_>,
    finding: &mut Finding,
    trail: &[Formula],
    end: Instant,
) -> Result<Option<usize>, Halt> {
    let (mut low, mut high, mut best) = (0, trail.len(), None);
    for attempt in 0..CONFIRMATIONS {
        let last_chance = attempt == CONFIRMATIONS - 1 || attempt > 0 && Instant::now() >= end;
        let place = match attempt {
            _ if low >= high => break,
            0 => high - 1,
            _ if last_chance && best.is_none() => 0,
            _ if last_chance => break,
            _ => (low + high) / 2,
        };
        if place == 0 && finding.confirmed && lab.kind().is_limit()
            || lab.confirm(finding, &trail[place])?
        {
            (low, best) = (place + 1, Some(place));
        } else {
            high = place;
        }
    }
    Ok(best)
}

/// Finds a light formula of the trail that outlasts the limit, and lets it go on for much longer.
fn outwait(
    lab: &mut Lab<'_, '_>,
    finding: &mut Finding,
    trail: &[Formula],
    end: Instant,
    more: &mut Vec<Finding>,
) -> Result<Option<usize>, Halt> {
    let timeout = lab.examiner.target.table().timeout.0;
    let last = trail.len() - 1;
    let mut places = vec![last, last / 2, 0];
    places.dedup();
    for place in places {
        let longer = end
            .saturating_duration_since(Instant::now())
            .min(LONGER * timeout);
        if longer < timeout {
            finding.out_of_time = true;
            break;
        }
        let Some(trial) = lab.trial(&trail[place])? else {
            continue;
        };
        let examiner = &mut *lab.examiner;
        let mut hearing = examiner.hear(&examiner.fresh()?, &trial, Limit::Full(longer))?;
        if hearing.outcome.elapsed < timeout && hearing.ruling != Ruling::Failed(Fault::Timeout) {
            continue;
        }
        hearing.ruling = examiner.checked(&trial, hearing.ruling, Basis::Gold)?;
        lab::describe(examiner, finding, &trial)?;
        finding.confirmed = true;
        more.extend(late_and_wrong(examiner, finding, &trial, &hearing)?);
        let gave_out = hearing.ruling == Ruling::Failed(Fault::Timeout);
        finding.longer_try = (longer >= 2 * timeout || !gave_out).then(|| LongerTry {
            limit_seconds: longer.as_secs_f64(),
            seconds: hearing.outcome.elapsed.as_secs_f64(),
            answer: hearing.outcome.answer.as_str().to_owned(),
            right: hearing.ruling == Ruling::Solved,
        });
        return Ok(Some(place));
    }
    Ok(None)
}

fn late_and_wrong(
    examiner: &mut Examiner<'_>,
    timeout: &Finding,
    trial: &Trial,
    hearing: &Hearing,
) -> Result<Option<Finding>, Halt> {
    let Ruling::Failed(fault @ Fault::Wrong(_)) = hearing.ruling else {
        return Ok(None);
    };
    let label = Label {
        regressed: timeout.label.regressed,
        ..Label::plain(fault.kind())
    };
    let mut finding = Finding {
        label,
        rules: Rules::of(&trial.question.formula),
        ..timeout.clone()
    };
    lab::show(examiner, &mut finding, trial, hearing)?;
    finding.pattern = format!(
        "it takes {:.1} s to give this answer, which is over the limit",
        hearing.outcome.elapsed.as_secs_f64()
    );
    Ok(Some(finding))
}
