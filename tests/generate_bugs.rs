//! The generator that learns from real bugs.

mod common;

use std::collections::HashSet;

use common::Sandbox;
use proverfuzz::formula::{Formula, Verdict};
use proverfuzz::generate::Spec;
use proverfuzz::prove::{Budget, Prover};

fn formulas(spec: &str, seed: u64) -> Vec<Formula> {
    let stream = spec.parse::<Spec>().unwrap().stream(seed);
    stream
        .map(|generated| generated.unwrap().into_formula())
        .collect()
}

fn texts(spec: &str, seed: u64) -> Vec<String> {
    formulas(spec, seed)
        .iter()
        .map(Formula::to_string)
        .collect()
}

#[test]
fn size_zero_is_the_collection_with_the_smallest_first() {
    let all = formulas("bugs:0", 0);
    assert!(all.is_sorted_by_key(Formula::size));
    assert_eq!(all, formulas("bugs:0", 7));
    let without = formulas("bugs:0,without=fcube+jfcube", 0);
    let left_out = all.iter().filter(|formula| !without.contains(formula));
    let left_out: Vec<String> = left_out.map(Formula::to_string).collect();
    assert_eq!(
        left_out,
        [
            "(p0->p0&p1)->p0->p1|p1",
            "((p0->p1)->p0)->((p1->p0)->p2)->p2",
            "(p0<->(p0->p1->p2))->p0|(p1->~p0)",
        ]
    );
}

#[test]
fn a_bug_that_is_left_out_lends_no_part() {
    let largest = |spec| formulas(spec, 0).iter().map(Formula::size).max().unwrap();
    // Only seqprover's formula has many atoms.
    let many_atoms = |spec| {
        texts(spec, 0)
            .iter()
            .filter(|text| text.contains("p15"))
            .count()
    };
    assert!(many_atoms("bugs:1,count=2000") > 50);
    assert_eq!(many_atoms("bugs:1,count=2000,without=seqprover"), 0);
    assert!(largest("bugs:1,long,without=seqprover") > 100);
    assert!(largest("bugs:100,count=5") <= 400);
}

#[test]
fn variations_are_many_and_have_both_verdicts() {
    for spec in [
        "bugs:3,count=400",
        "bugs:2,choice,count=400",
        "bugs:1,long,count=400",
    ] {
        let all = formulas(spec, 1);
        let gold = |formula| Prover::gold().decide(formula, &Budget::default()).unwrap();
        let theorems = all
            .iter()
            .filter(|formula| gold(formula) == Some(Verdict::Provable))
            .count();
        assert!((270..=330).contains(&theorems), "{spec}: {theorems}");
        assert!(
            texts(spec, 1).iter().collect::<HashSet<_>>().len() > 380,
            "{spec}"
        );
    }
}

#[test]
fn unknown_names_are_refused() {
    let error = "bugs:1,without=fcub"
        .parse::<Spec>()
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("no bug \"fcub\"") && error.contains("fcube, "),
        "{error}"
    );
}

#[test]
fn the_default_campaign_can_leave_a_bug_out() {
    let sandbox = Sandbox::new();
    let run = "run --prover demo-correct --strategy bugs --budget 1s --jobs 1";
    sandbox
        .line(&format!(
            "{run} --without-bug fcube --without-bug pypl --out out"
        ))
        .exits(0);
    let summary = sandbox.read("out/summary.json");
    assert!(
        summary.contains("\"bugs:0,count=1000000000000,without=fcube+pypl\""),
        "{summary}"
    );
    sandbox
        .line(&format!("{run} --without-bug fcub"))
        .exits(2)
        .says("no bug \"fcub\"");
    sandbox
        .line("run --prover demo-correct --gen bugs:1 --without-bug fcube")
        .exits(2)
        .says("without=NAME");
}
