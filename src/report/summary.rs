//! `summary.json`

use serde_json::{Map, Value, json};

use super::conclusion::{Conclusion, warnings};
use crate::campaign::{Finding, Record, Tally, Tested};

pub(super) fn summary(record: &Record) -> Value {
    let description = &record.description;
    let provers: Map<String, Value> = record
        .provers()
        .map(|(tested, tally)| (tested.setup.name.clone(), prover(record, tested, tally)))
        .collect();
    let setups: Map<String, Value> = description
        .provers
        .iter()
        .map(|tested| (tested.setup.name.clone(), json!(tested.setup.table)))
        .collect();
    json!({
        "format": record.format,
        "complete": record.complete,
        "outcome": Conclusion::of(record).word(),
        "version": record.version,
        "started": record.started,
        "search_seconds": record.search_seconds,
        "seed": description.seed,
        "shard": record.shard,
        "gold": description.gold,
        "baseline": description.baseline,
        "max_rows": description.max_rows,
        "provers": provers,
        "findings": record.findings.iter().map(finding).collect::<Vec<_>>(),
        "warnings": warnings(record),
        "bad_files": record.bad_files,
        "status_clashes": record.clashes,
        "config": { "campaign": record.origin.choices, "provers": setups },
    })
}

fn prover(record: &Record, tested: &Tested, tally: &Tally) -> Value {
    let streams = record
        .description
        .streams
        .iter()
        .zip(&tally.streams)
        .map(|(name, progress)| {
            let mut stream = json!(progress.counts);
            stream["strategy"] = json!(name.strategy);
            stream["generator"] = json!(name.generator);
            stream["hardening"] = json!(name.hardening);
            stream["finished"] = json!(progress.is_finished());
            stream["seconds"] = json!(progress.seconds);
            stream
        });
    let mut prover = json!(tally.counts());
    prover["version"] = json!(tested.version);
    prover["rows"] = json!(tally.row_count());
    prover["first_failure_seconds"] = json!(tally.first_failure_seconds);
    prover["streams"] = streams.collect();
    prover
}

fn finding(finding: &Finding) -> Value {
    json!({
        "id": finding.id,
        "prover": finding.prover,
        "kind": finding.label.kind,
        "status": finding.status,
        "signature": finding.label.signature,
        "regression": finding.label.regressed,
        "near_limit": finding.label.marginal,
        "minimal": finding.minimal.formula,
        "size": finding.features.size,
        "expected": finding.expected,
        "got": finding.got,
        "basis": finding.basis,
        "confirmed": finding.confirmed,
        "shrunk": finding.shrunk,
    })
}
