//! The stored failures of a finding.

use std::collections::HashSet;

use crate::formula::Formula;
use crate::halt::Halt;
use crate::judge::signature;
use crate::record::{Finding, Row, Rules, Status, Stored};

/// Its minimal formula and forms, then its rows, the smallest first. Rows do not name their
/// finding, so one that another finding may account for is left out.
pub(crate) fn failures(stored: &Stored, finding: &Finding) -> Result<Vec<Formula>, Halt> {
    let label = &finding.label;
    let rivals = stored.record.findings.iter().filter(|other| {
        other.id != finding.id
            && other.prover == finding.prover
            && other.status != Status::Fixed
            && other.label.is_like(label)
    });
    let rivals: Vec<Rules> = rivals.map(|other| other.rules).collect();
    let own = |row: &Row| {
        let is_alike = (&row.prover, row.kind) == (&finding.prover, label.kind)
            && signature(row.kind, &row.detail) == label.signature;
        let formula: Formula = is_alike.then(|| row.formula.parse().ok())??;
        let rules = Rules::of(&formula);
        let has = |wanted: Rules| wanted.without(rules).is_empty();
        let is_ours = rivals.is_empty() || has(finding.rules) && !rivals.iter().any(|&it| has(it));
        is_ours.then_some(formula)
    };
    let mut rows = Vec::new();
    for row in stored.rows()? {
        rows.extend(own(&row?));
    }
    rows.sort_by_cached_key(Formula::size);
    let texts = [&finding.minimal.formula].into_iter().chain(&finding.forms);
    let texts = texts.chain([&finding.origin.formula]);
    let mut failures: Vec<Formula> = texts.flat_map(|text| text.parse()).chain(rows).collect();
    let mut seen = HashSet::new();
    failures.retain(|formula| seen.insert(formula.clone()));
    Ok(failures)
}
