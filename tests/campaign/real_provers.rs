//! Campaigns on SWI-Prolog, Coq and third-party provers.

use crate::common::Sandbox;
use crate::{columns, findings, reproduce};

const OPERATORS: &str = "prolog.operators = [[525, 'fy', '~'], [550, 'xfy', '&'], [575, 'xfy', 'v'], [600, 'xfx', '<->']]";

/// The example prover with some clauses of `faulty/1` before it.
fn prolog(clauses: &str, keys: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "it's \"mine\".pl",
        format!(
            "{}\n{clauses}\nfaulty(F) :- theorem(F).\n",
            include_str!("../../adapters/example.pl")
        ),
    );
    sandbox.write(
        "provers.toml",
        format!("[provers.mine]\nsyntax = 'lwb'\nprolog.file = \"it's \\\"mine\\\".pl\"\n{keys}"),
    );
    sandbox
}

#[test]
#[ignore = "needs swipl"]
fn swipl_example_prover_is_right() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "names.txt",
        "A -> v -> halt -> im -> 'a). halt. %' -> A\nA -> a\n",
    );
    sandbox
        .line("run --prover example --gen full:0..3,constants --input names.txt --out out")
        .exits(0);
    assert_eq!(
        sandbox.summary("out")["provers"]["example"]["solved"],
        55838
    );
}

#[test]
#[ignore = "needs swipl"]
fn swipl_driver_tells_failures_apart() {
    let clauses = "deep(N) :- M is N + 1, deep(M), deep(M).\n\
        faulty(so1) :- deep(0).\nfaulty(hg1) :- repeat, fail.\nfaulty(cr1) :- X is foo + 1, X > 0.\n\
        faulty(ch1) :- write(chatter), read(_), fail.\nfaulty(ex1) :- halt(1).\nfaulty(wr1).";
    let sandbox = prolog(
        clauses,
        &format!("prolog.goal = 'faulty(F)'\ntimeout = '3s'\nmemory = '256M'\n{OPERATORS}"),
    );
    sandbox.write("in.txt", "a->a\nso1\nhg1\ncr1\nch1\nex1\nwr1\nb->b\n");
    sandbox
        .line("run --input in.txt --no-shrink --out out")
        .exits(1);
    let blamed = [
        "cr1 crash",
        "ex1 crash",
        "hg1 timeout",
        "so1 stack_overflow",
        "wr1 wrong_success",
    ];
    assert_eq!(columns(&sandbox.rows("out"), &["formula", "kind"]), blamed);
    for id in findings(&sandbox, "out", &["id"]) {
        reproduce(&sandbox, "out", &id).exits(1);
    }
}

#[test]
#[ignore = "needs swipl"]
fn swipl_load_errors_are_setup_errors() {
    for (clauses, keys, message) in [
        (
            "",
            "prolog.goal = 'faulty(F)'".to_owned(),
            "did not load cleanly",
        ),
        (
            "",
            format!("prolog.goal = 'absent(F)'\n{OPERATORS}"),
            "does not define absent/1",
        ),
        (
            "",
            format!("prolog.goal = 'faulty(X)'\n{OPERATORS}"),
            "must mention F",
        ),
        (
            ":- op(0, xfy, &).",
            format!("prolog.goal = 'faulty(F)'\n{OPERATORS}"),
            "cannot read the formula",
        ),
    ] {
        prolog(clauses, &keys)
            .line("run --gen full:1 --out out")
            .exits(2)
            .says(message);
    }
}

#[test]
#[ignore = "needs swipl"]
fn swipl_printed_verdicts_and_brief_tries() {
    let clauses = "say(hg1) :- repeat, fail.\nsay(F) :- ( theorem(F) -> write(provable) ; write(unprovable) ).";
    let keys = "prolog.goal = 'say(F)'\nprolog.provable = 'provable'\nprolog.unprovable = 'unprovable'\nsemi_decision = true\nshort_try = '200ms'";
    let sandbox = prolog(clauses, &format!("{keys}\n{OPERATORS}"));
    sandbox.write("in.txt", "a->a\nhg1\na\n");
    sandbox.line("run --input in.txt --out out").exits(0);
    let counts = &sandbox.summary("out")["provers"]["mine"];
    assert_eq!([&counts["solved"], &counts["unanswered"]], [2, 1]);
}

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
#[ignore = "needs PROVERFUZZ_THIRD_PARTY"]
fn third_party_fcube_rejects_one_hardened_tautology() {
    let sandbox = Sandbox::new();
    sandbox
        .line("run --prover fcube --gen taut:1..4 --harden mints --out out")
        .exits(1);
    assert_eq!(
        columns(&sandbox.rows("out"), &["kind", "source"]),
        ["wrong_failure p0->p1->p2->p3->p0"]
    );
    reproduce(&sandbox, "out", &findings(&sandbox, "out", &["id"])[0]).exits(1);
}

#[test]
#[ignore = "needs PROVERFUZZ_THIRD_PARTY"]
fn third_party_provers_raise_no_false_alarm() {
    for (prover, spec) in [
        ("dyckhoff", "full:0..3,constants"),
        ("fcube", "full:0..2,constants"),
        ("ileantap", "imp:1..4"),
    ] {
        Sandbox::new()
            .line(&format!("run --prover {prover} --gen {spec}"))
            .exits(0)
            .says("No failures");
    }
}
