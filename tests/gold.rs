//! The `prove` command and its evidence.

mod common;

use std::process::Command;

use common::{Ran, Running, Sandbox, proverfuzz};
use serde_json::{Value, json};

fn evidence(formula: &str, format: &str) -> Ran {
    proverfuzz(&["prove", formula, "--evidence", format]).exits(0)
}

fn generated(spec: &str) -> String {
    proverfuzz(&["gen", spec]).exits(0).stdout
}

#[test]
fn either_verdict_exits_0() {
    assert_eq!(
        proverfuzz(&["prove", "a → ¬¬a"]).exits(0).stdout,
        "provable\ta->~~a\n"
    );
    assert_eq!(
        proverfuzz(&["prove", "a v ~a"]).exits(0).stdout,
        "unprovable\ta|~a\n"
    );
    let classical = proverfuzz(&["prove", "a v ~a", "--with", "classical"]);
    assert_eq!(classical.exits(0).stdout, "provable\ta|~a\n");
}

#[test]
fn bad_arguments_exit_2_and_say_why() {
    let sandbox = Sandbox::new();
    sandbox.write("my.txt", "a");
    for (line, cause) in [
        ("prove", "--input"),
        ("prove a->", "column 4"),
        ("prove my.txt", "use --input"),
        ("prove a&b --with hprove", "does not take `&`"),
        ("prove a --with silver", "choose one of gold"),
        ("prove a --with ljfa --evidence text", "gold or sat"),
        ("prove a --timeout soon", "like 2s"),
        ("prove a --jobs 0", "--jobs"),
    ] {
        assert_eq!(sandbox.line(line).exits(2).says(cause).stdout, "");
    }
}

#[test]
fn a_limit_gives_unknown() {
    let sandbox = Sandbox::new();
    sandbox.write("hard", generated("family:100,name=de-bruijn"));
    for limit in ["--timeout 1us", "--memory 4K"] {
        let ran = sandbox.line(&format!("prove --input hard {limit}"));
        assert!(ran.exits(0).stdout.starts_with("unknown\t"));
        let ran = sandbox.line(&format!("prove --input hard {limit} --evidence json"));
        assert!(ran.exits(0).stdout.ends_with("\"verdict\":\"unknown\"}\n"));
    }
}

#[test]
fn results_keep_the_order_of_the_input() {
    let sandbox = Sandbox::new();
    let formulas = generated("full:0..3");
    let ran = sandbox
        .run_with_stdin(&["prove", "--input", "-", "--jobs", "5"], &formulas)
        .exits(0);
    let echoed = ran
        .stdout
        .lines()
        .map(|line| line.split_once('\t').unwrap().1);
    assert!(echoed.eq(formulas.lines()));
    assert_eq!(
        ran.stdout
            .lines()
            .filter(|line| line.starts_with("provable"))
            .count(),
        704
    );
}

#[test]
fn text_gives_a_term_or_a_countermodel() {
    assert_eq!(
        evidence("~~(a|~a)", "text").stdout,
        "provable\t~~(a|~a)\n  λ(x1 : ~(a|~a)). x1 (inr (λ(x2 : a). x1 (inl x2)))\n"
    );
    assert_eq!(
        evidence("~~a->a", "text").stdout,
        "unprovable\t~~a->a\n  w0 forces {} and lies below w1\n  w1 forces {a}\n"
    );
    let by_sat = proverfuzz(&["prove", "a&b->a", "--with", "sat", "--evidence", "text"]);
    by_sat
        .exits(0)
        .says("#4 = a & b\n")
        .says("|- #4  [premise]\n")
        .says("#4 |- a  [axiom]\n");
}

#[test]
fn json_is_one_object_a_line() {
    let object = |ran: Ran| serde_json::from_str::<Value>(&ran.stdout).unwrap();
    let worlds = json!([{"atoms": [], "successors": [1]}, {"atoms": ["\"x"], "successors": []}]);
    assert_eq!(
        object(evidence("'\"x' | ~'\"x'", "json")),
        json!({"formula": "'\"x'|~'\"x'", "verdict": "unprovable", "countermodel": {"worlds": worlds}})
    );
    assert_eq!(
        object(evidence("a->a", "json")),
        json!({"formula": "a->a", "verdict": "provable", "term": "λ(x1 : a). x1"})
    );
    let by_sat = object(proverfuzz(&[
        "prove",
        "a->a",
        "--with",
        "sat",
        "--evidence",
        "json",
    ]));
    assert_eq!(
        by_sat["certificate"]["formulas"],
        json!(["false", "true", "a", "a -> a"])
    );
    assert_eq!(
        by_sat["certificate"]["steps"][0],
        json!({"left": [], "right": [2], "rule": "premise"})
    );
}

#[test]
fn dot_keeps_names_as_text() {
    evidence(r#"~'"]; \\N &lt;'"#, "dot").says(r#"w0 [label="w0: {'\"]; \\\\N &amp;lt;'}"];"#);
    evidence("a|~a", "dot").says("rankdir=BT").says("w0 -> w1;");
    let theorem = evidence("a->a", "dot").says("no countermodel");
    assert_eq!(theorem.stdout, "// provable\ta->a\n");
}

#[test]
fn coq_says_when_it_has_no_term() {
    assert_eq!(
        evidence("a", "coq").says("no proof term").stdout,
        "(* unprovable\ta *)\n"
    );
    let pigeons = evidence(&generated("family:12,name=pigeonhole"), "coq").says("counts pigeons");
    assert!(pigeons.stdout.starts_with("(* provable") && !pigeons.stdout.contains("Definition"));
}

#[test]
#[ignore = "needs coq"]
fn coqc_accepts_the_proof_terms() {
    let sandbox = Sandbox::new();
    let awkward = "true\nI->fun->'*) Axiom x : False. \"'->h_1->R_->é->I&true&fun&h_1\nS->O->S\n";
    let random = generated("random-full:12,count=300,constants,balanced,atoms=3");
    let families = ["de-bruijn", "pigeonhole", "korn-kreitz", "equivalences"]
        .map(|name| generated(&format!("family:1..3,name={name}")));
    sandbox.write("formulas", [awkward, &random, &families.concat()].concat());
    for prover in ["gold", "sat"] {
        let ran = sandbox.line(&format!(
            "prove --input formulas --evidence coq --with {prover}"
        ));
        let proofs = ran.exits(0).stdout;
        assert_eq!(proofs.matches("\nDefinition theorem").count(), 3 + 150 + 12);
        let file = sandbox.write("Proofs.v", proofs + "Print Assumptions Problem2.theorem.\n");
        let checked = Running::start(Command::new("coqc").arg(file)).finish();
        checked.exits(0).says("Closed under the global context");
    }
}

#[test]
fn deep_formulas_are_decided() {
    let depth = 100_000;
    let sandbox = Sandbox::new();
    let atoms: String = (0..depth).map(|n| format!("p{n}->")).collect();
    for (formula, verdict, with_evidence) in [
        ("~".repeat(depth) + "a", "unprovable", true),
        ("~".repeat(depth) + "(a|~a)", "provable", false),
        (atoms.clone() + "p7", "provable", true),
        (atoms + "a|~a", "unprovable", true),
        (
            "(".repeat(depth) + "a" + &"->a)".repeat(depth) + "->a",
            "provable",
            false,
        ),
        ("a&".repeat(depth) + "b->b", "provable", true),
    ] {
        sandbox.write("deep", formula);
        let flags = ["", "--evidence json"];
        for flag in &flags[..1 + usize::from(with_evidence)] {
            let ran = sandbox
                .line(&format!("prove --input deep --timeout 5m {flag}"))
                .exits(0);
            let stated = ran.stdout.contains(&format!("\"verdict\":\"{verdict}\""));
            assert!(
                stated || ran.stdout.starts_with(verdict),
                "{verdict} {flag}"
            );
        }
    }
}
