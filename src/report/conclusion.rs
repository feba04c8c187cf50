//! The one answer that a run gives.

use crate::record::{Record, Status, Tally, Tested};
use crate::text::counted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Conclusion {
    /// It stopped before its end.
    Incomplete,
    /// Some input was unreadable, or some prover was not put to any test.
    Unsound(String),
    Findings(u64),
    Clean,
}

/// Why the run says nothing of a prover, if it does not.
fn untested((tested, tally): (&Tested, &Tally)) -> Option<String> {
    let (name, counts) = (&tested.setup.name, tally.counts());
    if counts.settled() > 0 {
        let proves_nothing = counts.theorems_settled == 0 && counts.plain_theorems_unknown > 0;
        return (proves_nothing && !tested.setup.table.refutes_only).then(|| {
            format!(
                "{name} proved nothing: it answered unknown on every theorem, plain ones too; \
                 check its entry, or add refutes_only = true if it only refutes"
            )
        });
    }
    let reason = match tally
        .streams
        .iter()
        .find_map(|stream| stream.skip_reason.as_ref())
    {
        Some(reason) if counts.tested == 0 => format!("every case was skipped: {reason}"),
        _ if counts.tested == 0 => "it got no case, or answered none within the budget".to_owned(),
        _ if counts.unknown == counts.tested => {
            "it answered every case with unknown, which shows no fault and rules out none"
                .to_owned()
        }
        _ if counts.unanswered + counts.postponed == counts.tested => {
            "it gave no answer in the time that it had".to_owned()
        }
        _ => "none of its answers could be compared with a checked verdict".to_owned(),
    };
    Some(format!("nothing was tested on {name}: {reason}"))
}

impl Conclusion {
    pub(crate) fn of(record: &Record) -> Conclusion {
        let untested: Vec<String> = record.provers().filter_map(untested).collect();
        match record.count(Status::New) as u64 {
            _ if !record.complete => Conclusion::Incomplete,
            _ if !untested.is_empty() => Conclusion::Unsound(untested.join("; ")),
            _ if !record.bad_files.is_empty() => Conclusion::Unsound(format!(
                "{} of the input could not be read",
                counted(record.bad_files.len() as u64, "part")
            )),
            0 => Conclusion::Clean,
            new => Conclusion::Findings(new),
        }
    }

    pub(super) fn word(&self) -> &'static str {
        match self {
            Conclusion::Incomplete => "incomplete",
            Conclusion::Unsound(_) => "bad_input",
            Conclusion::Findings(_) => "findings",
            Conclusion::Clean => "clean",
        }
    }
}

/// The outcome in a sentence.
pub(super) fn headline(record: &Record) -> String {
    let new = record.count(Status::New) as u64;
    let findings = counted(
        new,
        if record.description.baseline.is_some() {
            "new finding"
        } else {
            "finding"
        },
    );
    let lead = match Conclusion::of(record) {
        Conclusion::Incomplete => format!("Stopped before the end, with {findings} so far"),
        Conclusion::Unsound(reason) if new > 0 => format!("{findings}, but {reason}"),
        Conclusion::Unsound(reason) => format!("Not a clean run: {reason}"),
        Conclusion::Findings(_) => findings,
        Conclusion::Clean if record.findings.is_empty() => "No failures".to_owned(),
        Conclusion::Clean => "Nothing unexpected".to_owned(),
    };
    let others = [Status::Known, Status::Expected, Status::Fixed]
        .map(|status| (status, record.count(status)));
    let others: Vec<String> = others
        .iter()
        .filter(|(_, count)| *count > 0)
        .map(|(status, count)| format!("{count} {status}"))
        .collect();
    let owed: usize = record.tallies.iter().map(|tally| tally.owed.len()).sum();
    let others = if others.is_empty() {
        String::new()
    } else {
        format!(" ({})", others.join(", "))
    };
    match owed {
        0 => format!("{lead}{others}"),
        _ => format!(
            "{lead}{others}, with {} still owed",
            counted(owed as u64, "case")
        ),
    }
}
