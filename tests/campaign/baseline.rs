//! One night against another.

use crate::{findings, sandbox, theorems};

#[test]
fn findings_are_new_then_known_then_fixed() {
    let sandbox = sandbox("");
    let night = |number: u32, code: i32, statuses: &[&str]| {
        let baseline = if number == 1 {
            String::new()
        } else {
            format!("--baseline night{}", number - 1)
        };
        let formulas = "--gen random-full:5,balanced,count=60 --shrink-budget 60s";
        sandbox
            .line(&format!(
                "run --prover session {formulas} --seed {number} {baseline} --out night{number}"
            ))
            .exits(code);
        let mut found = findings(&sandbox, &format!("night{number}"), &["kind", "status"]);
        found.dedup();
        assert_eq!(found, statuses);
    };
    sandbox.write("fault-or", "");
    night(1, 1, &["wrong_failure new"]);
    night(2, 0, &["wrong_failure known"]);
    sandbox.write("fault-iff", "");
    night(3, 1, &["crash new", "wrong_failure known"]);
    std::fs::remove_file(sandbox.path("fault-or")).unwrap();
    night(4, 0, &["crash known", "wrong_failure fixed"]);
    sandbox.write("fault-or", "");
    night(5, 1, &["crash known", "wrong_failure new"]);
    assert!(sandbox.read("night4/junit.xml").contains("<skipped"));
}

#[test]
fn a_second_fault_of_the_same_kind_shows_on_cases_that_passed() {
    let sandbox = sandbox("");
    sandbox.write("in.txt", "wr1->wr1\na&b->a\n");
    let run = "run --prover session --input in.txt";
    sandbox.line(&format!("{run} --out one")).exits(1);
    sandbox.write("fault-and", "");
    sandbox
        .line(&format!("{run} --seed 2 --baseline one --out two"))
        .exits(1)
        .says("where the baseline run did not");
    sandbox
        .line(&format!("{run} --seed 3 --baseline two --out three"))
        .exits(0);
}

#[test]
fn a_regression_is_one_finding_though_it_shows_on_new_cases_too() {
    let sandbox = sandbox("");
    sandbox.write("in.txt", "a->a|b\na<->b\n");
    let run = "run --prover session --input in.txt";
    sandbox.line(&format!("{run} --out one")).exits(0);
    sandbox.write("fault-or", "");
    sandbox.write("fault-iff", "");
    let more = "--gen full:2,ops=imp+or --gen full:1 --shrink-budget 60s";
    sandbox
        .line(&format!("{run} {more} --baseline one --out two"))
        .exits(1);
    assert_eq!(
        findings(&sandbox, "two", &["kind", "regression"]),
        ["crash true", "wrong_failure true"]
    );
}

#[test]
fn a_formula_that_failed_in_the_baseline_is_never_new() {
    let sandbox = sandbox("");
    sandbox.write("fault-or", "");
    sandbox.write("fault-and", "");
    sandbox.write("in.txt", "a->a|b\nb&a&c->a\n");
    // Unshrunk, the two failures are one finding, which has no `&`.
    sandbox
        .line("run --prover session --input in.txt --no-shrink --out one")
        .exits(1);
    sandbox.write("other.txt", "b&a&c->a\n");
    sandbox
        .line("run --prover session --input other.txt --no-shrink --baseline one --out two")
        .exits(0);
    sandbox.write("other.txt", "b&a->a\n");
    sandbox
        .line("run --prover session --input other.txt --no-shrink --baseline one --out three")
        .exits(1);
}

#[test]
fn giving_up_on_what_the_baseline_solved_earns_a_warning() {
    let sandbox = sandbox("");
    sandbox.write("in.txt", "a->a\na|b\nuk1\n");
    let run = "run --prover session --input in.txt";
    sandbox.line(&format!("{run} --out one")).exits(0);
    sandbox.write("shy-or", "");
    let warning = "answered unknown on 1 case that it solved in the baseline";
    sandbox
        .line(&format!("{run} --baseline one --out two"))
        .exits(0)
        .says(warning);
    assert!(sandbox.read("two/report.html").contains(warning));
    assert_eq!(
        sandbox.summary("two")["provers"]["session"]["newly_unknown"],
        1
    );
}

#[test]
fn findings_of_a_prover_that_sat_a_night_out_carry_forward() {
    let sandbox = sandbox("");
    sandbox
        .line("run --prover classical --prover gold --gen imp:3 --out one")
        .exits(1);
    sandbox
        .line("run --prover gold --gen imp:3 --baseline one --out two")
        .exits(0);
    sandbox
        .line("run --prover classical --gen imp:4 --baseline two --out three")
        .exits(0);
    assert_eq!(
        findings(&sandbox, "one", &["id"]),
        findings(&sandbox, "three", &["id"])
    );
}

#[test]
fn a_timeout_is_new_only_if_the_formula_was_quick_or_is_far_over_the_limit() {
    let sandbox = sandbox("timeout = '2s'");
    theorems(&sandbox, ["a1", "sl1"]);
    let night = |delay: &str, flags: &str| {
        sandbox.write("delay", delay);
        sandbox.line(&format!(
            "run --prover session --input in.txt --no-shrink {flags}"
        ))
    };
    night("1.2", "--out slow").exits(0);
    night("2.3", "--baseline slow --out over")
        .exits(0)
        .says("about as long as the time limit");
    night("1.2", "--baseline over --out under").exits(0);
    assert_eq!(findings(&sandbox, "under", &["status"]), ["known"]);
    night("0", "--baseline under --out quick")
        .exits(0)
        .says("1 fixed");
    night("2.3", "--baseline quick --out worse")
        .exits(1)
        .says("where the baseline run did not");
}
