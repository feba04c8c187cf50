//! Suspects that misbehave as processes.

use std::time::Duration;

use rustix::process::Signal;

use crate::common::{Sandbox, eventually};
use crate::{columns, sandbox, signal, theorems};

const FAULTS: [(&str, &str); 9] = [
    ("hg1", "timeout"),
    ("tm1", "timeout"),
    ("fl1", "timeout"),
    ("cr1", "crash"),
    ("sg1", "crash"),
    ("ex1", "garbage"),
    ("by1", "garbage"),
    ("so1", "stack_overflow"),
    ("mm1", "out_of_memory"),
];

fn pids(sandbox: &Sandbox) -> Vec<String> {
    std::fs::read_to_string(sandbox.path("pids"))
        .unwrap_or_default()
        .lines()
        .map(String::from)
        .collect()
}

/// A zombie is dead: where nothing reaps orphans it stays in the table.
fn is_alive(pid: &str) -> bool {
    match std::fs::read_to_string(format!("/proc/{pid}/stat")) {
        Ok(stat) => !stat.contains(") Z "),
        Err(_) => rustix::process::test_kill_process(
            rustix::process::Pid::from_raw(pid.parse().unwrap()).unwrap(),
        )
        .is_ok(),
    }
}

fn each_fault_is_blamed_on_its_formula(prover: &str) {
    let sandbox = sandbox("timeout = '1s'\nmemory = '100M'");
    let innocent: Vec<String> = (0..40).map(|number| format!("a{number}")).collect();
    let mut atoms: Vec<&str> = innocent.iter().map(String::as_str).collect();
    for (place, (atom, _)) in FAULTS.iter().chain(&[("ch1", ""), ("uk1", "")]).enumerate() {
        atoms.insert(4 * place + 3, atom);
    }
    theorems(&sandbox, atoms);
    sandbox
        .line(&format!(
            "run --prover {prover} --input in.txt --jobs 2 --no-shrink --out out"
        ))
        .exits(1);

    let mut expected = FAULTS.map(|(atom, kind)| format!("{atom}->{atom} {kind}"));
    expected.sort();
    assert_eq!(
        columns(&sandbox.rows("out"), &["formula", "kind"]),
        expected
    );
    let counts = &sandbox.summary("out")["provers"][prover];
    assert_eq!(
        [&counts["tested"], &counts["solved"], &counts["unknown"]],
        [51, 41, 1]
    );
    let asked = sandbox.read("asked");
    for atom in innocent {
        assert_eq!(
            asked
                .lines()
                .filter(|line| *line == format!("{atom}->{atom}"))
                .count(),
            1,
            "{atom}"
        );
    }
    assert!(!pids(&sandbox).is_empty());
    eventually("the suspects die", || {
        !pids(&sandbox).iter().any(|pid| is_alive(pid))
    });
}

#[test]
fn faults_in_a_pipelined_stream() {
    each_fault_is_blamed_on_its_formula("session");
}

#[test]
fn faults_with_a_process_per_formula() {
    each_fault_is_blamed_on_its_formula("oneshot");
}

#[test]
fn no_process_outlives_a_signal() {
    // Leaving the process group takes `setsid`, which only Linux has as a command.
    let stubborn = if cfg!(target_os = "linux") {
        ["tm1", "sd1"]
    } else {
        ["tm1", "hg1"]
    };
    for (sign, code) in [(Signal::INT, 130), (Signal::TERM, 130), (Signal::KILL, -1)] {
        for atom in stubborn {
            let sandbox = sandbox("timeout = '10m'");
            theorems(&sandbox, ["wr1", atom]);
            let run = sandbox.start("run --prover session --input in.txt --jobs 1 --out out");
            eventually("the suspect hangs", || {
                !pids(&sandbox).is_empty() && sandbox.rows("out").len() == 1
            });
            signal(run.child.id(), sign);
            run.finish().exits(code);
            eventually("the suspects die", || {
                !pids(&sandbox).iter().any(|pid| is_alive(pid))
            });
            assert_eq!(sandbox.summary("out")["complete"], false);
            if code == 130 {
                assert!(
                    sandbox
                        .read("out/report.html")
                        .contains("rejects a theorem")
                );
            }
        }
    }
}

#[test]
fn a_prover_that_cannot_start_is_a_setup_error() {
    let sandbox = Sandbox::new();
    let oneshot = "mode = 'oneshot'\nprovable = 'yes'\nunprovable = 'no$'";
    for (entry, message) in [
        ("command = ['./absent']".to_owned(), "is not installed"),
        (
            "command = ['${PROVERFUZZ_UNSET}/x']".to_owned(),
            "PROVERFUZZ_UNSET is not set",
        ),
        (
            "command = ['sh', '-c', 'echo lost library >&2; exit 1']".to_owned(),
            "lost library",
        ),
        (
            "command = ['sleep', '600']\nstartup_timeout = '200ms'".to_owned(),
            "never said `@@ ready`",
        ),
        (
            format!("command = ['sh', '-c', 'echo parse error >&2']\n{oneshot}"),
            "parse error",
        ),
    ] {
        sandbox.write("provers.toml", format!("[provers.mine]\n{entry}"));
        sandbox
            .line("run --prover mine --gen imp:5 --out out")
            .exits(2)
            .says(message);
        assert!(!sandbox.path("out").exists());
    }
    sandbox.write(
        "provers.toml",
        "[provers.mine]\ncommand = ['sh', '-c', 'echo @@ ready; echo no module >&2; exit 1']",
    );
    sandbox
        .line("run --prover mine --gen imp:5 --out out")
        .exits(2)
        .says("no module");
    assert!(sandbox.rows("out").len() < 50);
}

#[test]
fn a_suspect_that_is_kept_from_running_earns_no_timeout() {
    let sandbox = sandbox("timeout = '500ms'");
    theorems(&sandbox, ["a1", "st1", "a2"]);
    let run = sandbox.start("run --prover session --input in.txt --jobs 1 --out out");
    eventually("it stops", || {
        std::fs::read_to_string(sandbox.path("stopped")).is_ok_and(|pid| pid.ends_with('\n'))
    });
    std::thread::sleep(Duration::from_secs(2));
    signal(
        sandbox.read("stopped").trim().parse().unwrap(),
        Signal::CONT,
    );
    run.finish().exits(0);
    assert_eq!(sandbox.summary("out")["provers"]["session"]["solved"], 3);
}

#[test]
fn a_suspect_that_is_killed_while_it_loads_gets_one_more_start() {
    // A scheduler signals each process in turn, and may reach the suspect before us.
    for death in ["kill -s TERM $$", "exit 143"] {
        for (mark, code) in [("touch killed", 0), (":", 2)] {
            let sandbox = sandbox("");
            let script = sandbox.read("suspect.sh");
            sandbox.write(
                "suspect.sh",
                format!("[ -e killed ] || {{ {mark}; {death}; }}\n{script}"),
            );
            sandbox
                .line("run --prover session --gen imp:1 --jobs 1 --out out")
                .exits(code);
        }
    }
}

#[test]
fn being_suspended_earns_no_timeout() {
    for sign in [Signal::TSTP, Signal::STOP] {
        let sandbox = sandbox("timeout = '1500ms'");
        sandbox.write("delay", "0.5");
        theorems(&sandbox, ["sl1", "a1"]);
        let run = sandbox.start("run --prover session --input in.txt --jobs 1 --out out");
        eventually("it is asked", || sandbox.path("asked").exists());
        signal(run.child.id(), sign);
        std::thread::sleep(Duration::from_millis(2500));
        signal(run.child.id(), Signal::CONT);
        run.finish().exits(0);
        assert_eq!(sandbox.read("asked"), "sl1->sl1\na1->a1\n");
    }
}

#[test]
fn a_oneshot_prover_can_read_a_file_or_its_input() {
    let sandbox = Sandbox::new();
    for (syntax, input) in [("tptp", "{file}"), ("native", "-")] {
        let command = format!("['{{self}}', 'prove', '--input', '{input}']");
        let patterns = "provable = '^provable'\nunprovable = '^unprovable'";
        sandbox.write("provers.toml", format!("[provers.mine]\ncommand = {command}\nmode = 'oneshot'\nsyntax = '{syntax}'\n{patterns}"));
        sandbox
            .line(&format!("run --gen full:0..1,constants --out {syntax}"))
            .exits(0);
        assert_eq!(sandbox.summary(syntax)["provers"]["mine"]["solved"], 46);
    }
}

#[test]
fn a_prover_can_keep_its_own_dialogue() {
    let sandbox = Sandbox::new();
    let entry = r#"
[provers.shell]
command = ["sh"]
env = { PROVER = "${PROVER_UNDER_TEST}" }
preamble = "echo hello"
ready = '^hello'
request = '''"$PROVER" prove '{formula}' >&2; echo over {id}'''
provable = '^provable'
unprovable = '^unprovable'
done = '^over \d+'
"#;
    sandbox.write("provers.toml", entry);
    crate::shell(
        &sandbox,
        r#"PROVER_UNDER_TEST=$0 "$0" run --gen imp:3 --out out"#,
    )
    .exits(0);
    assert_eq!(sandbox.summary("out")["provers"]["shell"]["solved"], 75);
}
