//! The provers of the shipped config that are in `PROVERFUZZ_THIRD_PARTY`.

use crate::common::{Sandbox, columns, findings, reproduce};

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
        ("mleantap", "full:0..1,constants"),
    ] {
        Sandbox::new()
            .line(&format!("run --prover {prover} --gen {spec}"))
            .exits(0)
            .says("No failures");
    }
}
