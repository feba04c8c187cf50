//! `doctor` on the example prover, with faults in it and in its entry.

use crate::common::{Ran, Sandbox};

const ENTRY: &str = r#"
[provers.mine]
syntax = "mine"
timeout = "1s"
prolog.file = "mine.pl"
prolog.goal = "theorem(F)"
prolog.operators = [[525, "fy", "~"], [550, "xfy", "&"], [575, "xfy", "v"], [600, "xfx", "<->"]]

[syntaxes.mine]
base = "lwb"
"#;

/// Runs `doctor` with one replacement in the prover, and with templates added to its syntax.
fn doctor(from: &str, to: &str, templates: &str) -> Ran {
    let (sandbox, prover) = (Sandbox::new(), include_str!("../../adapters/example.pl"));
    assert!(prover.contains(from), "{from}");
    sandbox.write("mine.pl", prover.replacen(from, to, 1));
    sandbox.write("provers.toml", format!("{ENTRY}{templates}"));
    sandbox.line("doctor")
}

#[test]
#[ignore = "needs swipl"]
fn doctor_finds_a_fault_in_any_rule_and_advises_nothing() {
    doctor("", "", "").exits(0).says("the prover passed");
    for (from, to) in [
        ("    sequent([B|Fresh], Stuck, Goal).", "    B = B."),
        ("[A, B|Fresh]", "[A|Fresh]) :- B = B.\nunfolds(no, no, no"),
        ("unfolds(imp(top, C), Fresh, [C|Fresh]).", ""),
        (
            "unfolds(imp(and(A, B), C), Fresh, [imp(A, imp(B, C))|Fresh]).",
            "",
        ),
        ("[imp(A, imp(B, C))|", "[imp(A, C), imp(B, C)|"),
        ("[imp(A, C), imp(B, C)|", "[imp(A, C), imp(B, B)|"),
        (
            "sequent([A, imp(B, C)], Others, B)",
            "sequent([A], Others, B)",
        ),
        (
            "sequent([A, imp(B, C)], Others, B)",
            "sequent([imp(B, C)], Others, imp(B, A))",
        ),
        (
            "    select(imp(imp(A, B), C), Stuck, Others),",
            "    once(select(imp(imp(A, B), C), Stuck, Others)),",
        ),
        (
            "conclude(or(A, B), Stuck) :-",
            "conclude(or(A, B), Stuck) :- !,",
        ),
        (
            "conclude(imp(A, B), Stuck) :-",
            "conclude(imp(imp(_, _), or(_, _)), _) :- throw(oops).\nconclude(imp(A, B), Stuck) :-",
        ),
        // It knows both constants, so dropping them would hide the bug.
        (
            "theorem(Formula) :-",
            "theorem(Formula) :- Formula \\= (false -> _),",
        ),
        (
            "theorem(Formula) :-",
            "theorem(Formula) :- Formula \\= true,",
        ),
    ] {
        println!("{to}");
        let ran = doctor(from, to, "").exits(1).says("the adapter works");
        assert!(!ran.stdout.contains("hint"), "{}", ran.stdout);
    }
}

#[test]
#[ignore = "needs swipl"]
fn doctor_names_a_mistake_in_the_entry() {
    for (templates, code, hint) in [
        (
            "and = '({a} v {b})'\nor = '({a} & {b})'",
            2,
            "it takes `&` for `|`",
        ),
        ("iff = '({a} -> {b})'", 2, "it takes `<->` for `->`"),
        ("imp = '({b} -> {a})'", 2, "from right to left"),
        (
            "true = 'false'\nfalse = 'true'",
            2,
            "it takes `true` for `false`",
        ),
        ("true = 'top'", 1, "treats `true` just like an atom"),
        (
            "true = 'top'\nfalse = 'bot'",
            1,
            "treats `true` and `false` just like an atom",
        ),
    ] {
        doctor("", "", templates).exits(code).says(hint);
    }
}

#[test]
#[ignore = "needs swipl"]
fn doctor_recognises_minimal_logic_and_a_semi_decision_procedure() {
    let minimal =
        "plain(false, atom(false)) :- !.\nplain(~ A, imp(X, atom(false))) :- !, plain(A, X).";
    doctor("plain(false, bottom) :- !.", minimal, "")
        .exits(1)
        .says("add logic = \"minimal\"");
    // It searches on wherever an assumed implication might yet be of use.
    let endless = "theorem(F) :- F = ((_ -> _ -> _) -> _), plain(F, G), \\+ sequent([], [], G), repeat, fail.\ntheorem(Formula) :-";
    doctor("theorem(Formula) :-", endless, "")
        .exits(1)
        .says("add semi_decision = true");
}
