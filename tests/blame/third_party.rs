//! A real bug in a real prover.

use std::fs;
use std::path::Path;

use crate::common::Sandbox;
use crate::{apply_patch, blame};

#[test]
#[ignore = "needs swipl, patch and PROVERFUZZ_THIRD_PARTY"]
fn third_party_fcube_is_blamed_and_repaired() {
    let folder = std::env::var("PROVERFUZZ_THIRD_PARTY").unwrap();
    let original = fs::read(Path::new(&folder).join("fCube-4.1/fCube/fCube")).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("fCube-4.1/fCube/fCube", original);
    let config = include_str!("../../provers.toml").replace("${PROVERFUZZ_THIRD_PARTY}", ".");
    sandbox.write("provers.toml", config);
    let run = "run --prover fcube --gen taut:1..5 --harden mints --jobs 1 --out";
    sandbox.line(&format!("{run} out")).exits(1);
    let (_, blame) = blame(&sandbox);
    assert_eq!(blame["places"][0]["name"], "continuaIterazione/8");
    assert_eq!(blame["places"][0]["line"], 834);
    apply_patch(&sandbox, "fCube-4.1/fCube/fCube");
    sandbox.line(&format!("{run} patched")).exits(0);
}
