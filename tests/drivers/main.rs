//! Suspects in real runtimes, and the place that they are given to run in.

#[path = "../common/mod.rs"]
mod common;
mod coq;
mod doctor;
mod prolog;
mod python;
mod runtimes;
mod third_party;
mod wild;

use std::process::{Command, Stdio};

use common::{Ran, Row, Running, Sandbox};

/// Some columns of each row, joined by spaces and sorted.
fn columns(rows: &[Row], names: &[&str]) -> Vec<String> {
    let mut lines: Vec<String> = rows
        .iter()
        .map(|row| {
            names
                .iter()
                .map(|name| &*row[*name])
                .collect::<Vec<_>>()
                .join(" ")
        })
        .collect();
    lines.sort();
    lines
}

/// Some fields of each finding in the summary, likewise.
fn findings(sandbox: &Sandbox, folder: &str, names: &[&str]) -> Vec<String> {
    let summary = sandbox.summary(folder);
    let field = |(name, value): (&String, &serde_json::Value)| {
        (
            name.clone(),
            value.as_str().map_or(value.to_string(), str::to_owned),
        )
    };
    let all = summary["findings"].as_array().unwrap().iter();
    columns(
        &all.map(|finding| finding.as_object().unwrap().iter().map(field).collect())
            .collect::<Vec<Row>>(),
        names,
    )
}

/// Runs a finding's script from another folder, with proverfuzz off the `PATH`.
fn reproduce(sandbox: &Sandbox, folder: &str, id: &str) -> Ran {
    let mut command = Command::new(sandbox.path(&format!("{folder}/findings/{id}/reproduce.sh")));
    Running::start(
        command
            .env("PATH", "/usr/bin:/bin")
            .current_dir("/")
            .stdin(Stdio::null()),
    )
    .finish()
}
