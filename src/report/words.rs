//! A record's parts in words, as every report has them.

use crate::config::Kind;
use crate::formula::Formula;
use crate::record::{Counts, Finding, Record, Status};
use crate::text::number;

/// What is wrong, as the rest of a sentence that starts with the prover's name.
pub(super) fn complaint(finding: &Finding) -> String {
    let label = &finding.label;
    let what = match label.kind {
        Kind::WrongSuccess => "proves a non-theorem",
        Kind::WrongFailure => "rejects a theorem",
        Kind::SelfDisagreement => "answers two equiprovable formulas differently",
        Kind::Crash => "crashes",
        Kind::Garbage => "gives no readable verdict",
        Kind::StackOverflow => "overflows its stack",
        Kind::OutOfMemory => "runs out of memory",
        Kind::Timeout if label.marginal => "takes about as long as the time limit",
        Kind::Timeout => "does not answer in time",
        Kind::Flaky => "fails intermittently",
    };
    let since = if label.regressed {
        ", where the baseline run did not"
    } else {
        ""
    };
    let signature = if label.signature.is_empty() {
        String::new()
    } else {
        format!(" ({})", label.signature)
    };
    format!("{what}{signature}{since}")
}

/// What the prover should have said.
pub(super) fn expectation(finding: &Finding) -> &'static str {
    let open = if finding.label.kind == Kind::SelfDisagreement {
        "the same as for the source formula"
    } else {
        "a verdict"
    };
    finding.expected.map_or(open, |verdict| verdict.as_str())
}

/// A stored formula with the brackets that a reader expects.
pub(super) fn for_people(formula: &str) -> String {
    formula
        .parse::<Formula>()
        .map_or(formula.to_owned(), |formula| {
            formula.bracketed().to_string()
        })
}

/// Against a baseline, what sort of news a new finding is.
pub(super) fn novelty(record: &Record, finding: &Finding) -> Option<&'static str> {
    (record.description.baseline.is_some() && finding.status == Status::New).then_some(if finding.label.regressed {
        "a regression: the baseline passed a case that now fails in this way"
    } else {
        "a bug met for the first time: none of its cases is known to have passed in the baseline"
    })
}

/// What else to know of a finding, a line each.
pub(super) fn remarks(record: &Record, finding: &Finding) -> Vec<String> {
    let pattern = Some(finding.pattern.clone())
        .filter(|pattern| !pattern.is_empty() && finding.label.kind.is_wrong_answer());
    let rate = finding.rate.map(|rate| {
        format!(
            "asked again by itself, it failed {} of {} times",
            rate.failed, rate.tries
        )
    });
    let longer = finding
        .longer_try
        .as_ref()
        .map(|longer| match longer.answer.as_str() {
            _ if longer.right => format!(
                "slow and right: given more time, it answers after {:.1} s",
                longer.seconds
            ),
            "timeout" => format!("no answer in {:.1} s either", longer.limit_seconds),
            other => format!(
                "no right answer with more time: {other} after {:.1} s",
                longer.seconds
            ),
        });
    let hurried = finding.out_of_time.then(|| {
        "shrinking ran out of time; a longer --shrink-budget may give a smaller formula".to_owned()
    });
    [
        novelty(record, finding).map(str::to_owned),
        pattern,
        rate,
        longer,
        hurried,
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// How all cases ended, as a sum.
pub(super) fn ends(counts: &Counts) -> String {
    let ends = counts.ends();
    let [cases, passed, failed, skipped, owed] = [
        counts.cases(),
        ends.passed,
        ends.failed,
        ends.skipped,
        ends.owed,
    ]
    .map(number);
    format!("{cases} in all: {passed} passed, {failed} failed, {skipped} skipped, {owed} owed")
}

/// Why the cases were skipped that neither passed nor failed nor are owed.
pub(super) fn asides(counts: &Counts) -> Vec<String> {
    let asides = [
        (counts.skipped, "not sent, or given no fair chance"),
        (counts.unknown, "answered unknown"),
        (counts.unanswered, "left open by a semi-decision procedure"),
        (counts.undecided - counts.disputed, "beyond gold"),
        (counts.disputed, "at odds with an unchecked verdict"),
        (
            counts.written_off,
            "cut short, and not on record for a retry",
        ),
    ];
    let asides = asides.iter().filter(|(count, _)| *count > 0);
    asides
        .map(|(count, what)| format!("{} {what}", number(*count)))
        .collect()
}
