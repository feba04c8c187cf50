//! The smaller commands, and the config as people save it.

use crate::common::{Sandbox, proverfuzz};
use crate::{sandbox, shell};

#[test]
fn doctor_tells_a_broken_adapter_from_a_broken_prover() {
    let sandbox = sandbox("");
    sandbox
        .line("doctor --prover session --prover oneshot")
        .exits(0)
        .says("the prover passed");
    sandbox
        .line("doctor --prover classical")
        .exits(1)
        .says("~~p0->p0: expected unprovable, got provable")
        .says("add logic = \"classical\"");
    let config = sandbox.read("provers.toml");
    let swapped = config
        .replace("RESULT: provable", "RESULT: (un)provable")
        .replace("RESULT: unprovable", "RESULT: provable");
    sandbox.write("provers.toml", swapped);
    sandbox
        .line("doctor --prover oneshot")
        .exits(2)
        .says("swapped");
    sandbox
        .line("run --prover oneshot --gen imp:1")
        .exits(1)
        .says("try `proverfuzz doctor --prover oneshot`");
    sandbox.write(
        "provers.toml",
        config.replace("^RESULT: provable", "provable"),
    );
    sandbox
        .line("doctor --prover oneshot")
        .exits(2)
        .says("anchor them");
    sandbox.write(
        "provers.toml",
        config.replace("\"gold\"]", "\"gold\"]\nsyntax = 'fcube'"),
    );
    sandbox
        .line("doctor --prover gold")
        .exits(2)
        .says("the adapter is broken");
}

#[test]
fn doctor_names_the_key_that_would_explain_the_failures() {
    for (switch, hint) in [
        ("fault-iff", "has no iff, list"),
        ("hang-unprovable", "semi_decision = true"),
    ] {
        let sandbox = sandbox("timeout = '700ms'");
        sandbox.write(switch, "");
        sandbox.line("doctor --prover session").says(hint);
    }
    let sandbox = Sandbox::new();
    let silent =
        "[provers.mine]\ncommand = ['sh', '-c', 'echo @@ ready; cat >/dev/null']\ntimeout = 0.2";
    sandbox.write("provers.toml", silent);
    sandbox.line("doctor").exits(2).says("flush each reply");
}

#[test]
fn a_command_that_cannot_run_is_explained() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.sh", "");
    for (program, hint) in [
        ("./mine.sh", "chmod +x"),
        ("mine.sh", "./ before it"),
        ("sh mine.sh", "a string for each word"),
    ] {
        sandbox.write(
            "provers.toml",
            format!("[provers.mine]\ncommand = ['{program}']"),
        );
        sandbox.line("run --prover mine").exits(2).says(hint);
    }
}

#[test]
fn init_writes_a_config_that_runs_and_overwrites_nothing() {
    let sandbox = Sandbox::new();
    sandbox.line("init").exits(0);
    sandbox
        .line("run quick --prover demo-correct --gen imp:2")
        .exits(0)
        .says("10 cases");
    sandbox.write("provers.toml", "# mine");
    sandbox.line("init").exits(2).says("exists already");
    assert_eq!(sandbox.read("provers.toml"), "# mine");
}

#[test]
fn every_shipped_campaign_runs() {
    for campaign in ["quick", "paper", "nightly"] {
        proverfuzz(&[
            "run",
            campaign,
            "--prover",
            "demo-correct",
            "--budget",
            "1s",
        ])
        .exits(0);
    }
}

#[test]
fn a_config_reads_alike_however_it_was_saved() {
    let sandbox = Sandbox::new();
    let text = "# café\n[provers.mine]\ncommand = ['{self}', 'serve', 'gold']\n\n[campaigns.c]\ngenerators = ['imp:2']\ntimeout = 5\n";
    let utf16 = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let code_page = text.chars().map(|c| c as u8).collect();
    let typed = [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace(" = ", "\u{a0}=\t"),
        text.trim_end().to_owned(),
    ];
    for bytes in typed
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16, code_page])
    {
        sandbox.write("a \"b\"/my.toml", bytes);
        sandbox
            .run(&["run", "c", "--config", "a \"b\"/my.toml"])
            .exits(0)
            .says("No failures. 10 cases");
    }
}

#[test]
fn serve_speaks_the_protocol() {
    let ran = Sandbox::new()
        .run_with_stdin(
            &["serve", "hprove"],
            b"1 a -> a\r\n\n2 a\n3 a & b\n4 (\xff\n",
        )
        .exits(0);
    let answers: Vec<String> = ran
        .stdout
        .lines()
        .map(|line| line.split(' ').take(3).collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        answers,
        [
            "@@ ready",
            "@@ 1 provable",
            "@@ 2 unprovable",
            "@@ 3 unknown",
            "@@ 4 error"
        ]
    );
    proverfuzz(&["serve", "nobody"]).exits(2).says("unruly");
}

#[test]
fn bench_measures_built_in_and_configured_provers_on_the_same_formulas() {
    let sandbox = sandbox("");
    sandbox
        .line("bench --with hprove --prover gold --sizes 7..8 --csv b.csv --html b.html")
        .exits(0)
        .says("Positive");
    let rows = sandbox.read("b.csv");
    for prover in ["hprove", "gold"] {
        assert!(
            rows.contains(&format!("{prover},8,taut:8,389,389,0,"))
                && rows.contains(&format!("{prover},8,imp:4,728,201,0,")),
            "{rows}"
        );
    }
    assert!(sandbox.read("b.html").contains("<polyline"));
    sandbox
        .line("bench --prover ljfa --gen full:1..2 --csv -")
        .exits(0)
        .says("ljfa,2,full:2,185,25,0,");
    sandbox
        .line("bench --with hprove --gen full:1,ops=or")
        .exits(2)
        .says("`|`");
}

#[test]
fn help_version_and_completions() {
    proverfuzz(&["--version"])
        .exits(0)
        .says(env!("CARGO_PKG_VERSION"));
    proverfuzz(&["run", "--help"]).exits(0).says("Examples:");
    shell(&Sandbox::new(), r#""$0" completions bash"#)
        .exits(0)
        .says("--harden");
}
