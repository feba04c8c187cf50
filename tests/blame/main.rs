//! `blame` and `run --coverage`, on small provers of our own with faults put in.

#[path = "../common/mod.rs"]
mod common;
mod coverage;
mod prolog;
mod python;
mod refusals;
mod third_party;

use std::process::Command;

use common::{Ran, Running, Sandbox};
use serde_json::Value;

const EXAMPLE: &str = include_str!("../../adapters/example.pl");
const LIBRARY: &str = include_str!("prover.py");

const CONFIG: &str = r#"
[provers.pl]
syntax = "lwb"
prolog.file = "prover.pl"
prolog.goal = "theorem(F)"
prolog.operators = [[525, "fy", "~"], [550, "xfy", "&"], [575, "xfy", "v"], [600, "xfx", "<->"]]

[provers.py]
syntax = "tuples"
python.setup = "from prover import *"
# An edit that skips a `return` makes this a set-up error, which must not end the blame.
python.call = "int(conclude([], F)) == 1"

[syntaxes.tuples]
atom = "'{name}'"
imp = "('imp', {a}, {b})"
and = "('and', {a}, {b})"
or = "('or', {a}, {b})"
false = "FALSE"
"#;

/// The source with one piece of its text replaced.
fn faulty(source: &str, old: &str, new: &str) -> String {
    assert_eq!(source.matches(old).count(), 1, "{old}");
    source.replace(old, new)
}

fn line_of(source: &str, text: &str) -> u64 {
    source[..source.find(text).unwrap()].matches('\n').count() as u64 + 1
}

/// A sandbox with the files, and in `out` a run in which the formula fails.
fn failing(prover: &str, files: &[(&str, &[u8])], formula: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("provers.toml", CONFIG);
    sandbox.write("formulas", formula);
    for (name, content) in files {
        sandbox.write(name, content);
    }
    let run = format!(
        "run --prover {prover} --input formulas --timeout 1s --shrink-budget 2s --jobs 1 --out out"
    );
    sandbox.line(&run).exits(1).says("proverfuzz blame out ");
    sandbox
}

fn finding(sandbox: &Sandbox) -> String {
    let id = &sandbox.summary("out")["findings"][0]["id"];
    format!("out/findings/{}", id.as_str().unwrap())
}

fn blame_json(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&sandbox.read(&format!("{}/blame.json", finding(sandbox)))).unwrap()
}

/// Blames the first finding. The budget is ample: blame ends when it has nothing left to try.
fn blame(sandbox: &Sandbox) -> (Ran, Value) {
    let ran = sandbox.line("blame out --budget 2m").exits(0);
    (ran, blame_json(sandbox))
}

/// The names of the first three places.
fn top_three(blame: &Value) -> Vec<&str> {
    let places = blame["places"].as_array().unwrap().iter().take(3);
    places.map(|it| it["name"].as_str().unwrap()).collect()
}

fn apply_patch(sandbox: &Sandbox, file: &str) {
    let patch = format!("{}/fix.patch", finding(sandbox));
    let mut command = Command::new("patch");
    command.args([file, &patch]).current_dir(sandbox.path(""));
    Running::start(&mut command).finish().exits(0);
}
