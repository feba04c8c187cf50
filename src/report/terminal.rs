//! The closing tables of a run.

use std::path::Path;

use super::conclusion::{headline, warnings};
use super::findings::complaint;
use super::text::{clip, counted, number, plain, table};
use crate::campaign::{Counts, Finding, Record, Status, Tally};
use crate::config::Kind;

/// The counts that are not failures, in words.
pub(super) fn asides(counts: &Counts) -> Vec<String> {
    let asides = [
        (counts.skipped, "skipped"),
        (counts.unknown, "answered unknown"),
        (counts.unanswered, "left open by a semi-decision procedure"),
        (counts.undecided, "beyond gold"),
        (
            counts.consistent,
            "beyond gold, but answered alike before and after hardening",
        ),
        (
            counts.postponed,
            "slow, and cut short before the time limit",
        ),
    ];
    asides
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{} {what}", number(*count)))
        .collect()
}

fn notes(record: &Record, name: &str, tally: &Tally) -> Option<String> {
    let counts = tally.counts();
    let mut notes: Vec<String> = counts
        .failures
        .iter()
        .map(|(kind, count)| format!("{} {kind}", number(*count)))
        .collect();
    notes.extend(asides(&counts));
    notes.extend(tally.streams.iter().find_map(|stream| {
        Some(format!(
            "one reason for skipping: {}",
            stream.skip_reason.as_ref()?
        ))
    }));
    if tally.row_count() < counts.failed() {
        notes.push(format!(
            "failures.csv is capped and lists {}",
            number(tally.row_count())
        ));
    }
    let chosen =
        !record.origin.choices.generators.is_empty() || !record.origin.choices.inputs.is_empty();
    if chosen && record.complete && !tally.streams.iter().all(|stream| stream.is_finished()) {
        notes.push("the budget ended before the formulas did".to_owned());
    }
    (!notes.is_empty()).then(|| format!("{name}: {}\n", notes.join("; ")))
}

fn smallest(record: &Record, name: &str) -> String {
    let open = record
        .findings
        .iter()
        .filter(|finding| finding.prover == name && finding.status != Status::Fixed);
    let smallest =
        open.min_by_key(|finding| (!finding.label.kind.is_wrong_answer(), finding.features.size));
    smallest.map_or("-".to_owned(), |finding| {
        clip(&finding.minimal.formula, 160)
    })
}

fn describe(finding: &Finding, folder: &Path) -> String {
    let Finding { status, prover, .. } = finding;
    let formula = format!(
        "    {}  (size {})\n",
        clip(&finding.minimal.formula, 400),
        finding.features.size
    );
    let place = match status {
        Status::Fixed => String::new(),
        _ => format!(
            "    {}\n",
            folder.join("findings").join(&finding.id).display()
        ),
    };
    format!(
        "{status}: {prover} {}\n{formula}{place}",
        complaint(finding)
    )
}

pub(crate) fn closing(record: &Record, folder: &Path) -> String {
    let mut text: String = record
        .sorted_findings()
        .into_iter()
        .map(|finding| describe(finding, folder))
        .collect();
    let mut rows = vec![
        [
            "prover",
            "tested",
            "solved",
            "wrong",
            "timed out",
            "other failures",
            "smallest failing formula",
        ]
        .map(String::from)
        .to_vec(),
    ];
    for (tested, tally) in record.provers() {
        let (name, counts) = (&tested.setup.name, tally.counts());
        let of = |kind| counts.failures.get(&kind).copied().unwrap_or(0);
        let (wrong, late) = (
            of(Kind::WrongSuccess) + of(Kind::WrongFailure),
            of(Kind::Timeout),
        );
        let numbers = [
            counts.tested,
            counts.solved,
            wrong,
            late,
            counts.failed() - wrong - late,
        ]
        .map(number);
        rows.push(
            [
                std::slice::from_ref(name),
                &numbers[..],
                &[smallest(record, name)],
            ]
            .concat(),
        );
    }
    let notes: String = record
        .provers()
        .filter_map(|(tested, tally)| notes(record, &tested.setup.name, tally))
        .collect();
    let clashes: String = record
        .clashes
        .iter()
        .map(|clash| format!("status clash: {clash}\n"))
        .collect();
    let warnings: String = warnings(record)
        .iter()
        .map(|warning| format!("warning: {warning}\n"))
        .collect();
    for part in [table(&rows, 1..6), notes + &clashes + &warnings] {
        if !part.is_empty() {
            text += &format!("{}{part}", if text.is_empty() { "" } else { "\n" });
        }
    }
    let tested = record
        .tallies
        .iter()
        .map(|tally| tally.counts().tested)
        .sum();
    let (cases, seconds) = (counted(tested, "case"), record.search_seconds);
    plain(&format!(
        "{text}\n{}. {cases} in {seconds:.1} s.\nReport: {}\n",
        headline(record),
        folder.join("report.html").display()
    ))
}
