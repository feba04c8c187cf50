//! The commands `gen`, `count`, `transform` and `list`.

mod common;

use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::Stdio;

use common::{Sandbox, proverfuzz};
use proverfuzz::formula::Formula;
use proverfuzz::generate::Spec;
use proverfuzz::prove::Prover;
use proverfuzz::transform::Chain;

#[test]
fn commands_print_what_they_should() {
    for (line, expected) in [
        ("gen imp:0..1", "p0\np0->p0\np0->p1\n"),
        ("gen taut:1 --terms", "p0->p0\n  \\x0.x0\n"),
        (
            "gen horn:2,shapes --syntax horn",
            "p0:-[p1,p2]\np0:-[(p1:-[p2])]\n",
        ),
        ("gen uninhabitable:2", "(p2->p1)->p0\n"),
        (
            "gen uninhabitable-labels:3",
            "[0,0,0]\n[0,1,0]\n[0,1,1]\n[0,1,2]\n",
        ),
        ("gen family:1,name=schwichtenberg", "p1->(p1->p1->p0)->p0\n"),
        ("count imp:2..3 --with gold", "2\t10\t3\n3\t75\t24\n"),
        ("transform no-neg ~a", "a->false\n"),
        (
            "transform nested-horn a&~b<->c --syntax horn",
            "[(c:-[a,(false:-[b])]),(a:-[c]),(false:-[b,c])]\n",
        ),
    ] {
        assert_eq!(
            Sandbox::new().line(line).exits(0).stdout,
            expected,
            "{line}"
        );
    }
}

#[test]
fn bad_input_exits_2_and_says_why() {
    for (line, complaint) in [
        ("gen impl:3", "no generator"),
        ("gen imp:3,sorted", "no option"),
        ("gen imp:3 --terms", "has no terms"),
        ("gen imp:3 --syntax klingon", "klingon"),
        ("gen full:1,ops=or --syntax horn", "`|`"),
        ("gen random-taut:5,min-type=99", "gave up"),
        ("count random-taut:5,min-type=99", "gave up"),
        (
            "count full:2,ops=imp+and --with hprove",
            "hprove does not take `&`",
        ),
        ("count imp:2 --with oracle", "no built-in prover"),
        ("count imp:2 --jobs 0", "--jobs"),
        ("count uninhabitable-labels:3 --with hprove", "expand"),
        ("transform mint a", "no transformer"),
        ("transform nested-horn a|b", "`|`"),
        ("transform mints a->", "column 4"),
        ("transform mints --input missing.txt", "missing.txt"),
        ("transform mints", "FORMULA"),
    ] {
        Sandbox::new().line(line).exits(2).says(complaint);
    }
}

#[test]
fn formulas_come_in_the_syntax_asked_for() {
    proverfuzz(&["gen", "full:1,ops=and", "--syntax", "fcube"])
        .exits(0)
        .says("and(p0,p1)");
    proverfuzz(&["transform", "no-iff", "p0<->p1", "--syntax", "tptp"])
        .exits(0)
        .says("=>");
}

#[test]
fn one_bad_line_does_not_cost_the_others() {
    let ran = Sandbox::new().run_with_stdin(
        &["transform", "nested-horn", "--input", "-"],
        "~a\na|b\n~b\n",
    );
    assert_eq!(ran.exits(2).says("`|`").stdout, "a->false\nb->false\n");
}

#[test]
fn gen_ends_quietly_when_its_reader_has_had_enough() {
    let sandbox = Sandbox::new();
    let mut child = sandbox
        .command(&["gen", "imp:12"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert!(first.unwrap().unwrap().starts_with("p0->"));
    let mut complaint = String::new();
    child
        .stderr
        .take()
        .unwrap()
        .read_to_string(&mut complaint)
        .unwrap();
    assert_eq!(
        (child.wait().unwrap().code(), complaint.as_str()),
        (Some(0), "")
    );
}

#[test]
fn a_million_connectives_are_generated_and_printed() {
    let printed = proverfuzz(&["gen", "random-imp:1000000,count=1"])
        .exits(0)
        .stdout;
    assert_eq!(printed.matches("->").count(), 1_000_000);
}

#[test]
fn list_and_the_manual_have_every_name() {
    let listed = proverfuzz(&["list"]).exits(0).stdout;
    let manual = include_str!("../docs/generators.md");
    for name in Spec::names().chain(Chain::names()).chain(Prover::names()) {
        assert!(listed.contains(&format!("\n  {name} ")), "{name}");
        assert!(manual.contains(&format!("`{name}`")), "{name}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn families_are_the_formulas_of_the_library() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/iltp/SYJ");
    for code in 201..=212 {
        let spec: Spec = format!("family:1..20,name=SYJ{code}").parse().unwrap();
        for (size, generated) in (1..).zip(spec.stream(0)) {
            let file = folder.join(format!("SYJ{code}+1.{size:03}.p"));
            let printed = proverfuzz(&["transform", "none", "--input", file.to_str().unwrap()])
                .exits(0)
                .stdout;
            let theirs: Formula = printed.trim().parse().unwrap();
            assert!(
                generated.unwrap().formula().canonical() == theirs.canonical(),
                "{file:?}"
            );
        }
    }
}
