//! The one answer that a run gives.

use super::text::counted;
use crate::campaign::{Finding, Record, Status};
use crate::config::Kind;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Conclusion {
    /// It stopped before its end.
    Incomplete,
    /// Some input was unreadable, or some prover was not put to any test.
    Unsound(String),
    Findings(u64),
    Clean,
}

impl Conclusion {
    pub(crate) fn of(record: &Record) -> Conclusion {
        let untested: Vec<String> = record
            .untested()
            .map(|(prover, tally)| {
                let counts = tally.counts();
                let reason = match tally
                    .streams
                    .iter()
                    .find_map(|stream| stream.skip_reason.as_ref())
                {
                    Some(reason) if counts.tested == 0 => {
                        format!("every case was skipped: {reason}")
                    }
                    _ if counts.tested == 0 => {
                        "it got no case, or answered none within the budget".to_owned()
                    }
                    _ if counts.unknown == counts.tested => {
                        "it answered every case with unknown, which shows no fault and rules out none".to_owned()
                    }
                    _ => "none of its answers could be compared with anything".to_owned(),
                };
                format!("nothing was tested on {}: {reason}", prover.setup.name)
            })
            .collect();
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

/// What the reader should know of each prover before acting on the outcome.
pub(super) fn warnings(record: &Record) -> Vec<String> {
    let mut warnings = Vec::new();
    for (prover, tally) in record.provers() {
        let name = &prover.setup.name;
        let elementary = |finding: &Finding| {
            finding.prover == *name
                && finding.status == Status::New
                && finding.label.kind != Kind::Flaky
                && finding.features.size <= 1
        };
        if record.findings.iter().any(elementary) {
            warnings.push(format!(
                "{name} fails on one of the plainest formulas, as a sound prover does when its entry is wrong; \
                 try `proverfuzz doctor --prover {name}` before you report it"
            ));
        }
        let given_up = tally.counts().newly_unknown;
        if given_up > 0 {
            let cases = counted(given_up, "case");
            warnings.push(format!(
                "{name} answered unknown on {cases} that it solved in the baseline"
            ));
        }
    }
    warnings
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
    if others.is_empty() {
        lead
    } else {
        format!("{lead} ({})", others.join(", "))
    }
}
