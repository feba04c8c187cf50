//! What a suspect gets to run in, and how its end is read.

use std::path::Path;
use std::process::Command;

use crate::common::{BINARY, Running, Sandbox, columns};

const ONESHOT: &str = "mode = 'oneshot'\nprovable = '^yes'\nunprovable = '^no'";

/// A sandbox whose prover `mine` is a shell script, and whose `in.txt` holds the formulas.
fn script(text: &str, keys: &str, formulas: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("mine.sh", text);
    sandbox.write(
        "provers.toml",
        format!("[provers.mine]\ncommand = ['sh', 'mine.sh']\n{keys}"),
    );
    sandbox.write("in.txt", formulas);
    sandbox
}

/// A oneshot prover for `a->a` and atoms, which runs the command on `xx1`.
fn oneshot(command: &str, keys: &str) -> Sandbox {
    let text = format!(
        "read -r f\ncase $f in *xx1*) {command} ;; *'>p1'|p0) echo no ;; *) echo yes ;; esac"
    );
    script(&text, &format!("{ONESHOT}\n{keys}"), "a->a\nxx1->xx1\n")
}

fn kinds(sandbox: &Sandbox) -> Vec<String> {
    sandbox
        .line("run --input in.txt --jobs 1 --no-shrink --out out")
        .exits(1);
    columns(&sandbox.rows("out"), &["kind"])
}

#[test]
fn a_banner_does_not_name_the_kind_of_a_crash() {
    let sandbox = oneshot("echo 'Mine 1.0, stack limit 1G' >&2; exit 3", "");
    assert_eq!(kinds(&sandbox), ["crash"]);
}

#[test]
fn only_the_failing_case_names_the_kind_of_a_crash() {
    let session = r#"echo 'Error: Stack overflow.' >&2; echo '@@ ready'
        while read -r id f; do
            case $f in
            *ok1*) echo 'caught: java.lang.OutOfMemoryError' >&2 ;;
            *cr1*) exit 3 ;;
            *so1*) echo 'Error: Stack overflow.' >&2; exit 3 ;;
            esac
            echo "@@ $id provable"
        done"#;
    for (formulas, kind) in [
        ("cr1->cr1\na->a\n", "crash"),
        ("ok1->ok1\ncr1->cr1\n", "crash"),
        ("ok1->ok1\nso1->so1\n", "stack_overflow"),
    ] {
        assert_eq!(kinds(&script(session, "", formulas)), [kind], "{formulas}");
    }
}

#[test]
fn a_parser_that_gives_out_costs_one_case() {
    let sandbox = oneshot(
        "echo 'Error: Stack overflow.'; echo 'parse error'",
        "setup_error = 'parse error'",
    );
    sandbox.line("run --input in.txt --out out").exits(0);
    let counts = &sandbox.summary("out")["provers"]["mine"];
    assert_eq!([&counts["solved"], &counts["skipped"]], [1, 1]);
}

#[test]
#[ignore = "needs ruby and sbcl"]
fn ruby_and_sbcl_run_out_of_stack() {
    for command in [
        "ruby -e 'def f = f + 1; f'",
        "sbcl --noinform --non-interactive --eval '(progn (defun f (x) (1+ (f x))) (f 1))'",
    ] {
        assert_eq!(
            kinds(&oneshot(command, "timeout = '60s'")),
            ["stack_overflow"],
            "{command}"
        );
    }
}

#[test]
#[ignore = "needs java"]
fn a_jvm_is_told_of_the_memory_limit() {
    let sandbox = oneshot(
        "java Heap.java",
        "timeout = '60s'\nversion = ['java', '-version']",
    );
    let program = "class Heap { public static void main(String[] none) {
        byte[][] live = new byte[25_000][];
        for (int i = 0; i < 3_000_000; i++) live[i % live.length] = new byte[1000];
        System.out.println(Runtime.getRuntime().maxMemory() < 512 << 20 ? \"yes\" : \"no\");
    } }";
    sandbox.write("Heap.java", program);
    sandbox.line("run --input in.txt --out out").exits(0);
    let prover = &sandbox.summary("out")["provers"]["mine"];
    assert_eq!(prover["solved"], 2);
    assert!(
        prover["version"].as_str().unwrap().contains("version"),
        "{prover}"
    );
}

#[test]
fn temporary_files_go_with_a_suspect_that_is_killed() {
    let sandbox = oneshot("mktemp >>made; sleep 600", "timeout = '1s'");
    assert_eq!(kinds(&sandbox), ["timeout"]);
    let made = sandbox.read("made");
    assert!(
        !made.is_empty() && made.lines().all(|file| !Path::new(file).exists()),
        "{made}"
    );
}

#[test]
fn suspects_have_the_users_limit_on_open_files() {
    // With many jobs we need more files than the user's limit allows.
    for (limit, jobs) in [(777, 1), (64, 16)] {
        let formulas: String = (0..200).map(|n| format!("xx1->a{n}->xx1\n")).collect();
        let sandbox = oneshot("ulimit -Sn >>limits; echo yes", "");
        sandbox.write("in.txt", formulas);
        let line = format!("ulimit -Sn {limit} && exec \"$0\" run --input in.txt --jobs {jobs}");
        let mut command = Command::new("sh");
        command
            .args(["-c", &line, BINARY])
            .current_dir(sandbox.path(""));
        Running::start(&mut command).finish().exits(0);
        assert_eq!(sandbox.read("limits"), format!("{limit}\n").repeat(200));
    }
}

#[test]
#[ignore = "needs djinn"]
fn djinn_is_right() {
    let sandbox = Sandbox::new();
    sandbox
        .line("run --prover djinn --gen full:0..2,constants --out out")
        .exits(0);
    let formulas = sandbox
        .line("gen full:0..2,constants")
        .stdout
        .lines()
        .count();
    assert_eq!(
        sandbox.summary("out")["provers"]["djinn"]["solved"],
        formulas
    );
}
