//! The failures of a baseline.

use std::collections::HashSet;

use crate::config::Kind;
use crate::digest::Digest;
use crate::halt::Halt;
use crate::judge;
use crate::record::{Finding, Label, Record, Row, Status, Tested};

pub(crate) struct Known {
    /// Those that were still open.
    pub(crate) findings: Vec<Finding>,
    /// The provers that it tested, or carried findings for.
    pub(crate) provers: Vec<Tested>,
    /// A [`fingerprint`] for each of its rows.
    failures: HashSet<u64>,
}

/// A crash is known by its signature, and any other failure by its formula.
fn fingerprint(prover: &str, label: &Label, formula: &str) -> u64 {
    let mark = if label.kind == Kind::Crash {
        &label.signature
    } else {
        formula
    };
    Digest::of(format!("{prover} {} {mark}", label.kind).as_bytes()).0
}

impl Known {
    pub(crate) fn new(
        baseline: &Record,
        rows: impl Iterator<Item = Result<Row, Halt>>,
    ) -> Result<Known, Halt> {
        let print = |row: Row| {
            let signature = judge::signature(row.kind, &row.detail.replace("\\n", "\n"));
            fingerprint(
                &row.prover,
                &Label {
                    signature,
                    ..Label::plain(row.kind)
                },
                &row.formula,
            )
        };
        let open = baseline
            .findings
            .iter()
            .filter(|finding| finding.status != Status::Fixed);
        let carried = open.cloned().map(|mut finding| {
            // Tonight it is no longer news that the baseline's own baseline passed these cases.
            finding.label.regressed = false;
            Finding {
                carried: true,
                provisional: false,
                ..finding
            }
        });
        Ok(Known {
            findings: carried.collect(),
            provers: baseline
                .description
                .provers
                .iter()
                .chain(&baseline.absent)
                .cloned()
                .collect(),
            failures: rows.map(|row| row.map(print)).collect::<Result<_, _>>()?,
        })
    }

    /// Whether the baseline failed alike.
    pub(super) fn failed(&self, label: &Label, row: &Row) -> bool {
        self.failures
            .contains(&fingerprint(&row.prover, label, &row.formula))
    }
}
