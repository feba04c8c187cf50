//! What counts as a failure, and what does not.

use crate::common::Sandbox;
use crate::{columns, findings, sandbox, shell, theorems};

#[test]
fn the_demonstration_finds_its_planted_faults() {
    let sandbox = Sandbox::new();
    let script =
        r#"unset PROVERFUZZ_THIRD_PARTY; PATH=/nonexistent "$0" run --gen full:0..2 --out out"#;
    shell(&sandbox, script)
        .exits(0)
        .says("skipped: prover fcube is not installed")
        .says("smallest failing formula");
    let mut found = findings(&sandbox, "out", &["prover", "kind", "status"]);
    found.dedup();
    let planted = [
        "bad-random wrong_failure",
        "bad-random wrong_success",
        "bad-solve wrong_success",
        "demo-unruly crash",
        "demo-unruly garbage",
        "demo-unruly out_of_memory",
        "demo-unruly stack_overflow",
        "demo-unruly timeout",
    ];
    assert_eq!(found, planted.map(|fault| format!("{fault} expected")));
    assert_eq!(
        sandbox.summary("out")["provers"]["demo-correct"]["solved"],
        195
    );
}

#[test]
fn the_default_campaign_accuses_no_correct_prover() {
    let sandbox = sandbox("");
    sandbox
        .line("run --prover gold --budget 3s --out out")
        .exits(0)
        .says("No failures");
    let summary = sandbox.summary("out");
    let streams = summary["provers"]["gold"]["streams"].as_array().unwrap();
    assert!(
        streams
            .iter()
            .any(|stream| stream["hardening"] != "none" && stream["solved"] != 0)
    );
}

#[test]
fn the_default_campaign_reports_a_hang_on_an_easy_formula() {
    let sandbox = Sandbox::new();
    sandbox.write("provers.toml", "[provers.mine]\ncommand = ['{self}', 'serve', 'unruly']\ntimeout = '500ms'\nmemory = '64M'");
    sandbox
        .line("run --strategy small --budget 4s --out out")
        .exits(1);
    assert!(findings(&sandbox, "out", &["kind", "minimal"]).contains(&"timeout ~~p0".to_owned()));
}

#[test]
fn rewriting_missing_connectives_keeps_the_verdict() {
    for connectives in [
        "'imp', 'and', 'or', 'not'",
        "'imp', 'and', 'or', 'false'",
        "'iff', 'or', 'not'",
        "'iff', 'or', 'and', 'false'",
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("provers.toml", format!("[provers.mine]\ncommand = ['{{self}}', 'serve', 'ljfa']\nconnectives = [{connectives}]"));
        sandbox
            .line("run --gen full:0..2,constants --out out")
            .exits(0);
        assert_eq!(
            sandbox.summary("out")["provers"]["mine"]["solved"],
            1353,
            "{connectives}"
        );
    }
}

#[test]
fn a_classical_prover_is_judged_by_its_own_logic() {
    let wrong = sandbox("");
    wrong
        .line("run --prover classical --gen imp:1..4 --out out")
        .exits(1);
    assert_eq!(
        wrong.summary("out")["provers"]["classical"]["failures"],
        serde_json::json!({"wrong_success": 6})
    );
    assert!(
        wrong
            .rows("out")
            .iter()
            .all(|row| row["basis"] == "checked countermodel of the formula sent")
    );

    let right = sandbox("logic = 'classical'");
    right
        .line("run --prover classical --budget 1s --out out")
        .exits(0);
    right
        .line("run --prover session --gen imp:3 --out other")
        .exits(1);
    assert_eq!(
        columns(&right.rows("other"), &["kind", "source"]),
        ["wrong_failure ((p0->p1)->p0)->p0"]
    );
}

#[test]
fn a_semi_decision_procedure_may_hang_on_non_theorems_only() {
    let sandbox = sandbox("semi_decision = true\nshort_try = '200ms'\ntimeout = '1s'");
    sandbox.write("in.txt", "a->a\nhg1\nhg1->hg1\n");
    sandbox
        .line("run --prover session --input in.txt --no-shrink --out out")
        .exits(1);
    assert_eq!(
        columns(&sandbox.rows("out"), &["kind", "formula"]),
        ["timeout hg1->hg1"]
    );
    assert_eq!(
        sandbox.summary("out")["provers"]["session"]["unanswered"],
        1
    );
}

#[test]
fn a_run_that_tested_nothing_is_not_clean() {
    let sandbox = sandbox("connectives = ['imp']");
    sandbox
        .line("run --prover session --gen full:1,ops=or")
        .exits(2)
        .says("every case was skipped");
    sandbox
        .line("run --prover session --gen imp:0 --shard 1/2")
        .exits(2)
        .says("nothing was tested");
    theorems(&sandbox, ["uk1"]);
    sandbox
        .line("run --prover session --input in.txt")
        .exits(2)
        .says("every case with unknown");
}

#[test]
fn where_gold_cannot_decide_the_suspect_is_compared_with_itself() {
    let sandbox = sandbox("");
    sandbox.write("in.txt", "((a->b)->c)->b->c\n");
    let run = "run --prover session --input in.txt --gold ljfa --gold-steps 0 --shrink-budget 1s";
    sandbox
        .line(&format!("{run} --out plain"))
        .exits(2)
        .says("beyond gold");
    sandbox
        .line(&format!("{run} --harden mints --out alike"))
        .exits(0);
    sandbox.write("fault-mints", "");
    sandbox
        .line(&format!("{run} --harden mints --out out"))
        .exits(1);
    assert_eq!(
        columns(&sandbox.rows("out"), &["kind", "expected", "got"]),
        ["self_disagreement  unprovable"]
    );
    let id = &findings(&sandbox, "out", &["id"])[0];
    crate::reproduce(&sandbox, "out", id)
        .exits(1)
        .says("expected provable, got unprovable");
    sandbox.line("replay out").exits(1);
}

#[test]
fn a_library_with_a_bad_file_and_a_wrong_status_blames_nobody() {
    let sandbox = sandbox("");
    sandbox.write(
        "lib/good.p",
        "% Status (intuit.) : Theorem\nfof(c, conjecture, p => p).\n",
    );
    sandbox.write(
        "lib/wrong.p",
        "% Status (intuit.) : Theorem\nfof(c, conjecture, p | ~p).\n",
    );
    sandbox
        .line("run --prover gold --input lib --out clash")
        .exits(0)
        .says("wrong.p: its status says provable");
    sandbox.write("lib/bad.p", "fof(c, conjecture, ![X]: p(X)).\n");
    sandbox
        .line("run --prover gold --input lib --out out")
        .exits(2)
        .says("bad.p");
    assert_eq!(sandbox.summary("out")["provers"]["gold"]["solved"], 1);
    assert!(sandbox.rows("out").is_empty());
}

#[test]
fn failures_and_pipes_are_valid_input() {
    let sandbox = sandbox("");
    sandbox
        .line("run --prover classical --gen imp:4 --harden mints --no-shrink --out first")
        .exits(1);
    sandbox
        .line("run --prover classical --input first/failures.csv --no-shrink --out second")
        .exits(1);
    assert_eq!(
        columns(&sandbox.rows("first"), &["formula"]),
        columns(&sandbox.rows("second"), &["formula"])
    );
    sandbox
        .line("prove --input first")
        .exits(2)
        .says("name its failures.csv");
    shell(&sandbox, r#""$0" gen imp:3 | "$0" run --prover gold --input - --harden none --harden mints --out piped"#).exits(0);
    assert_eq!(sandbox.summary("piped")["provers"]["gold"]["solved"], 150);
}

#[test]
fn bad_flags_and_input_give_exit_2_and_no_folder() {
    let sandbox = sandbox("");
    sandbox.write("broken.txt", "a->a\na -> b <-> c\n");
    for (flags, message) in [
        ("--prover gld", "did you mean `gold`"),
        ("--prover gold --gen nope:1", "no generator"),
        ("--prover gold --gen imp:1 --harden mint", "no transformer"),
        ("--prover gold --strategy smal", "did you mean `small`"),
        ("--prover gold --input broken.txt", "broken.txt:2"),
        ("--prover gold --gold bad-solve", "cannot be gold"),
        (
            "--prover gold --gold hprove --gen full:1,ops=and",
            "does not take `&`",
        ),
        ("--timeout soon", "not a time"),
        ("--shard 2/2", "K from 0"),
        ("--jobs 0", "--jobs"),
        ("--config absent.toml", "absent.toml"),
        ("--prover gold --baseline absent", "no results folder"),
        ("weekly", "unknown campaign"),
        ("gold", "write --prover gold"),
        ("--resume", "leave out --resume"),
    ] {
        sandbox
            .line(&format!("run {flags} --out out"))
            .exits(2)
            .says(message);
        assert!(!sandbox.path("out").exists(), "{flags}");
    }
}
