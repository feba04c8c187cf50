//! Trying a finding again. Passing once shows little, so it takes many passes to call one fixed.

use std::time::{Duration, Instant};

use super::examiner::{Examiner, Hearing};
use super::lab::{self, Lab};
use super::reduce;
use crate::config::Kind;
use crate::halt::Halt;
use crate::judge::{self, Ruling, Trial};
use crate::record::{Basis, Fault, Finding, Rate, Rules, Status};
use crate::suspect::{Answer, Suspect};

/// The tries that are enough to say how often a finding fails, and that the first process gets.
const FOR_A_RATE: u32 = 20;

/// The tries and the time after which a finding that has not failed is fixed.
const STEADY: (u32, Duration) = (10, Duration::from_secs(1));
const INTERMITTENT: (u32, Duration) = (20_000, Duration::from_secs(5));

/// The time in which a known finding of an earlier release is reduced to its core.
const REDUCING: Duration = Duration::from_secs(1);

pub(crate) struct Replayed {
    pub(crate) rate: Rate,
    /// The first that failed, or else the last.
    pub(crate) hearing: Hearing,
    /// The form that fails, if `minimal` no longer does.
    pub(crate) form: Option<Trial>,
}

impl Replayed {
    pub(crate) fn is_fixed(&self) -> bool {
        self.rate.failed == 0
    }
}

/// A finding's formula, and a process that has been asked whatever must come first.
fn prepare(examiner: &Examiner<'_>, finding: &Finding) -> Result<(Suspect, Trial), Halt> {
    let before = finding
        .before
        .iter()
        .map(|asked| lab::stored(examiner, &asked.formula));
    let mut before = before.collect::<Result<Vec<_>, _>>()?;
    let source = before.pop_if(|_| finding.label.kind == Kind::SelfDisagreement);
    let trial = Trial {
        question: lab::stored(examiner, &finding.minimal.formula)?,
        expected: finding.expected,
        before: source,
    };
    let (suspect, limit) = (
        examiner.fresh()?,
        judge::limit(examiner.target.table(), None),
    );
    examiner.ask(
        &suspect,
        before
            .iter()
            .map(|question| question.request(limit))
            .collect(),
    )?;
    Ok((suspect, trial))
}

/// Giving up, or failing in another way, is no repair.
fn shows_repair(examiner: &Examiner<'_>, finding: &Finding, hearing: &Hearing) -> bool {
    let kind = finding.label.kind;
    // An answer that only just makes the limit would time out again tomorrow.
    let narrowly = kind == Kind::Timeout && examiner.is_near_limit(hearing.outcome.elapsed);
    match hearing.ruling {
        Ruling::Solved | Ruling::Consistent => !narrowly,
        Ruling::Undecided => !narrowly && kind != Kind::SelfDisagreement,
        Ruling::Unanswered => true,
        Ruling::Unknown => !kind.is_wrong_answer(),
        Ruling::Untested | Ruling::Contradicts(_) | Ruling::Disputed(_) | Ruling::Failed(_) => {
            false
        }
    }
}

/// Asks a finding's formula until `enough`, in processes that get twice as many tries each.
fn tries(
    examiner: &Examiner<'_>,
    finding: &Finding,
    enough: impl Fn(Rate) -> bool,
) -> Result<Replayed, Halt> {
    let (mut rate, mut first_failure) = (Rate::default(), None);
    loop {
        let (suspect, trial) = prepare(examiner, finding)?;
        for _ in 0..FOR_A_RATE.max(rate.tries) {
            let hearing =
                examiner.hear_for(&finding.label, &suspect, &trial, examiner.limit(&trial))?;
            let failed = !shows_repair(examiner, finding, &hearing);
            rate = Rate {
                failed: rate.failed + u32::from(failed),
                tries: rate.tries + 1,
            };
            if enough(rate) {
                return Ok(Replayed {
                    rate,
                    hearing: first_failure.unwrap_or(hearing),
                    form: None,
                });
            }
            first_failure = first_failure.or(failed.then_some(hearing));
        }
    }
}

/// How often a flaky finding fails, as far as a moment's tries can tell.
pub(super) fn rate(examiner: &Examiner<'_>, finding: &Finding) -> Result<Rate, Halt> {
    let started = Instant::now();
    Ok(tries(examiner, finding, |rate| {
        rate.tries >= FOR_A_RATE || started.elapsed() > STEADY.1
    })?
    .rate)
}

pub(crate) fn replay(examiner: &mut Examiner<'_>, finding: &Finding) -> Result<Replayed, Halt> {
    let (started, flaky) = (Instant::now(), finding.label.kind == Kind::Flaky);
    let (most, time) = if flaky { INTERMITTENT } else { STEADY };
    // Were it to fail as often as before, this many passes in a row would be a chance of 1 in 1,000.
    let seen = finding.rate.filter(|rate| rate.failed > 0);
    let most = seen.map_or(most, |rate| {
        (rate.tries / rate.failed)
            .saturating_mul(7)
            .clamp(FOR_A_RATE, most.max(FOR_A_RATE))
    });
    let enough = |rate: Rate| {
        let late = started.elapsed() > time;
        match rate.failed {
            0 => rate.tries >= most || late && rate.tries >= if flaky { FOR_A_RATE } else { 2 },
            _ if !flaky && rate.tries == 1 => true,
            _ => rate.tries >= FOR_A_RATE || late,
        }
    };
    let mut replayed = tries(examiner, finding, enough)?;
    let died = matches!(
        replayed.hearing.outcome.answer,
        Answer::Crash | Answer::Garbage
    );
    if died && !matches!(finding.got.as_str(), "crash" | "garbage") {
        examiner.vet()?;
    }
    for form in finding.forms.iter().filter_map(|form| form.parse().ok()) {
        if replayed.is_fixed()
            && let Ok(trial) = examiner.trial(&form)?
        {
            let mut hearing = examiner.hear_alone(&trial)?;
            hearing.ruling = examiner.checked(&trial, hearing.ruling, Basis::Gold)?;
            if hearing.ruling.kind() == Some(finding.label.kind) {
                replayed = Replayed {
                    rate: Rate {
                        failed: 1,
                        tries: 1,
                    },
                    hearing,
                    form: Some(trial),
                };
            }
        }
    }
    Ok(replayed)
}

/// A baseline's finding as it stands tonight.
pub(crate) fn carry(
    examiner: &mut Examiner<'_>,
    mut finding: Finding,
    may_shrink: bool,
) -> Result<Finding, Halt> {
    let replayed = replay(examiner, &finding)?;
    let kind = finding.label.kind;
    finding.status = match () {
        () if replayed.is_fixed() => Status::Fixed,
        () if examiner.target.table().expected.contains(&kind) => Status::Expected,
        () => Status::Known,
    };
    let Replayed { hearing, form, .. } = replayed;
    if let Some(trial) = &form {
        lab::show(examiner, &mut finding, trial, &hearing)?;
        finding
            .forms
            .retain(|form| *form != finding.minimal.formula);
    }
    // A finding with no pattern was made without today's experiments.
    let untold = finding.pattern.is_empty();
    if let (Ruling::Failed(Fault::Crash), Kind::Crash, Some(now)) =
        (hearing.ruling, kind, hearing.label())
        && (untold || judge::has_only_moved(&finding.label.signature, &now.signature))
    {
        finding.pattern = now.pattern();
        (finding.label.signature, finding.output) = (now.signature, hearing.excerpt());
    }
    if untold && may_shrink && kind.is_wrong_answer() && hearing.ruling.kind() == Some(kind) {
        let start = lab::stored(examiner, &finding.minimal.formula)?.formula;
        let mut lab = Lab::new(examiner, &finding.label, Instant::now() + REDUCING)?;
        lab.pace = hearing.outcome.elapsed;
        let core = reduce::core(&mut lab, &start, Rules::default());
        lab.go_on()?;
        if core.whole {
            (finding.rules, finding.pattern) = (core.rules, reduce::pattern(core.rules));
        }
    }
    Ok(finding)
}
