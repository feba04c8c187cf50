//! Coq's tactics.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;

use crate::common::{Running, Sandbox, findings, reproduce};

#[test]
#[ignore = "needs coq"]
fn coq_rtauto_cannot_prove_true() {
    let sandbox = Sandbox::new();
    sandbox
        .line("run --prover coq-rtauto --budget 10s --shrink-budget 5s --out out")
        .exits(1);
    assert!(
        findings(&sandbox, "out", &["kind", "minimal"]).contains(&"wrong_failure true".to_owned())
    );
    let id = findings(&sandbox, "out", &["id"])
        .into_iter()
        .find(|id| id.contains("wrong_failure"))
        .unwrap();
    reproduce(&sandbox, "out", &id)
        .exits(1)
        .says("expected provable, got unprovable");
}

#[test]
#[ignore = "needs coq"]
fn coq_tauto_is_right_until_it_turns_classical() {
    let sandbox = Sandbox::new();
    sandbox.line("run --prover coq-tauto --gen full:0..1,constants --gen random-full:6,balanced,count=100 --out right").exits(0);
    sandbox.line("init").exits(0);
    sandbox.write(
        "provers.toml",
        sandbox
            .read("provers.toml")
            .replace("Set Silent.", "Require Classical_Prop."),
    );
    sandbox
        .line("doctor --prover coq-tauto")
        .exits(1)
        .says("expected unprovable, got provable");
}

#[test]
#[ignore = "needs coq"]
fn coq_loses_only_the_formula_that_it_cannot_read() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "in.txt",
        format!("a->a\n{}a\nb->b\nb\n", "a->".repeat(30_000)),
    );
    sandbox
        .line("run --prover coq-tauto --input in.txt --timeout 60s --jobs 1 --out out")
        .exits(0);
    let counts = &sandbox.summary("out")["provers"]["coq-tauto"];
    assert_eq!([&counts["solved"], &counts["skipped"]], [3, 1]);
}

#[test]
#[ignore = "needs coq"]
fn coq_stands_in_for_rocq() {
    let sandbox = Sandbox::new();
    // What the manual of Rocq 9 renames: the command, and the standard library.
    let rocq = "#!/bin/sh\n[ \"$1\" = repl ] || exit 1\nshift\nsed -u 's/From Stdlib /From Coq /' | coqtop \"$@\"\n";
    let program = sandbox.write("bin/rocq", rocq);
    std::fs::set_permissions(program, Permissions::from_mode(0o755)).unwrap();
    let path = format!(
        "{}:{}",
        sandbox.path("bin").display(),
        std::env::var("PATH").unwrap()
    );
    let line = "run --prover rocq-tauto --prover rocq-rtauto --gen imp:1..2 --jobs 1";
    let mut command = sandbox.command(&line.split(' ').collect::<Vec<_>>());
    Running::start(command.env("PATH", path))
        .finish()
        .exits(0)
        .says("No failures");
}
