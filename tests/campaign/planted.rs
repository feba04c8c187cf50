//! The suspect of `examples/planted`, whose faults and quirks a test switches on.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use proverfuzz::formula::{Formula, Verdict};
use proverfuzz::prove::{Budget, Prover};

use crate::common::{BINARY, Sandbox};

pub const X: &str = "SplitLosesRight";
pub const Y: &str = "CurryDropped";
pub const Z: &str = "NestedLacksHelper";

/// A plain `cargo test` has built it already.
static PLANTED: LazyLock<PathBuf> = LazyLock::new(|| {
    let path = Path::new(BINARY).with_file_name("examples").join("planted");
    if !path.exists() {
        let release = (!cfg!(debug_assertions)).then_some("--release");
        let built = Command::new(env!("CARGO"))
            .args(["build", "--example", "planted"])
            .args(release)
            .status();
        assert!(built.unwrap().success());
    }
    path
});

/// A sandbox whose one prover is `mine`, with these words and these extra keys.
pub fn planted(words: &str, keys: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let program = toml::Value::from(PLANTED.to_str().unwrap());
    sandbox.write(
        "provers.toml",
        format!("[provers.mine]\ncommand = [{program}, '@words']\n{keys}"),
    );
    sandbox.write("words", words);
    sandbox
}

/// Those of the faults that each, alone, make the suspect wrong on the formula.
pub fn causes<'a>(formula: &str, faults: &[&'a str]) -> Vec<&'a str> {
    let parsed: Formula = formula.parse().unwrap();
    let wrong = match Prover::gold()
        .decide(&parsed, &Budget::default())
        .unwrap()
        .unwrap()
    {
        Verdict::Provable => "@@ 1 unprovable",
        Verdict::Unprovable => "@@ 1 provable",
    };
    let errs = |fault: &&str| {
        let mut command = Command::new("sh");
        command
            .args(["-c", r#"echo "1 $2" | "$0" "$1""#])
            .arg(&*PLANTED)
            .args([fault, formula]);
        String::from_utf8(command.output().unwrap().stdout)
            .unwrap()
            .contains(wrong)
    };
    faults.iter().copied().filter(errs).collect()
}
