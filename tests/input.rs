//! Formula files, tables and TPTP problems, as people save them.

mod common;

use common::{Ran, Sandbox};

const FORMULAS: &str = "% Gödel\n\n  A → (é ∧ True) → A.\n\t# two\nA\u{a0}\\/ !A % why\n";
const VERDICTS: &str = "provable\tA->é&true->A\nunprovable\tA|~A\n";
const PROBLEM: &str =
    "% Gödel\n\n/* Gödel */\nfof(a,\taxiom,\u{a0}p).\nfof(c, conjecture, ~ ~ p).\n";

fn prove(name: &str, content: impl AsRef<[u8]>) -> Ran {
    let sandbox = Sandbox::new();
    sandbox.write(name, content);
    sandbox.run(&["prove", "--input", name])
}

fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let code_page = text
        .split('ö')
        .map(str::as_bytes)
        .collect::<Vec<_>>()
        .join(&0xf6);
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into(),
        code_page,
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    for bytes in savings(FORMULAS) {
        assert_eq!(prove("my \"own\" list", &bytes).exits(0).stdout, VERDICTS);
        let piped = Sandbox::new().run_with_stdin(&["prove", "--input", "-"], &bytes);
        assert_eq!(piped.exits(0).stdout, VERDICTS);
    }
    for bytes in savings(PROBLEM) {
        assert_eq!(
            prove("problem", bytes).exits(0).stdout,
            "provable\tproblem\n"
        );
    }
}

#[test]
fn a_code_page_outside_comments_is_refused_rather_than_guessed() {
    for text in [
        &b"a\n\xe9 -> \xe8\n"[..],
        b"a\n'\xe9' -> '\xe8'\n",
        b"\nfof(c,conjecture,p\xe9).",
    ] {
        prove("f", text)
            .exits(2)
            .says("f:2: ")
            .says("save the file as UTF-8");
    }
}

#[test]
fn a_table_gives_its_formula_column() {
    let ours = "prover,source,formula,detail\nx,b,A->é&true->A,\"two\nlines, \"\"quoted\"\"\"\nx,b,A|~A,'=1\n";
    for table in [
        ours.to_owned(),
        ours.replace(',', ";"),
        ours.replace(',', "\t"),
        format!("sep=;\n{};;;\n", ours.replace(',', ";")),
        "\"kind\";\"Formula\"\n\"x\";\"A->é&TRUE->A\"\n\n\"y\";\"A|~A\"\n".to_owned(),
    ] {
        for bytes in savings(&table) {
            assert_eq!(prove("saved", bytes).exits(0).stdout, VERDICTS);
        }
    }
    assert_eq!(
        prove("t.csv", format!("My run\n\n{ours}")).exits(0).stdout,
        VERDICTS
    );
    assert_eq!(
        prove("t.csv", "formula\n'a b'->'a b'\n").stdout,
        "provable\t'a b'->'a b'\n"
    );
    assert_eq!(prove("t.txt", "formula\n").stdout, "unprovable\tformula\n");
}

#[test]
fn bad_input_is_named_with_its_line_and_cause() {
    for (name, content, message) in [
        ("f", "", "f: there is no formula"),
        ("f", "% only this\n\n", "f: there is no formula"),
        (
            "f",
            "a\n\n(a -> b\n",
            "f:3: column 1: this `(` is never closed",
        ),
        (
            "f",
            "a\na -> b <-> c\n",
            "f:2: column 8: conventions differ",
        ),
        (
            "f.p",
            "% c\nfof(c, conjecture,\n ?[X]: p(X)).",
            "f.p:3: a quantifier",
        ),
        (
            "f.p",
            "fof(a, axiom, p).\n",
            "f.p:1: there is no conjecture",
        ),
        (
            "f.csv",
            "prover,kind\nx,y\n",
            "f.csv: this table has no column headed `formula`",
        ),
        (
            "f.csv",
            "kind,formula\n",
            "f.csv: this table has a header but no formulas",
        ),
        (
            "f.csv",
            "Title\nkind,formula\nx,a\nx,\n",
            "f.csv:4: the `formula` cell is empty",
        ),
        ("f.gz", "\x1f\u{8b}\0\0", "f.gz:1: this is not text"),
    ] {
        prove(name, content).exits(2).says(message);
    }
    let sandbox = Sandbox::new();
    sandbox
        .line("prove --input absent")
        .exits(2)
        .says("absent: there is no such file");
    sandbox
        .line("prove --input .")
        .exits(2)
        .says("holds no formula files");
}

#[test]
fn a_bad_file_does_not_cost_the_rest_of_its_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/b/one.p", PROBLEM);
    sandbox.write("lib/c.txt", "a\n");
    sandbox.write("lib/a.txt", "a b\nc d\n");
    sandbox.write("lib/.hidden", "a b");
    std::os::unix::fs::symlink("..", sandbox.path("lib/b/up")).unwrap();
    let ran = sandbox
        .line("prove --input lib")
        .exits(2)
        .says("lib/a.txt:1: ");
    assert_eq!(ran.stdout, "provable\tlib/b/one.p\nunprovable\ta\n");
    assert_eq!(ran.stderr.lines().count(), 2);
}

#[test]
fn every_bad_line_is_named_up_to_a_cap() {
    let ran = prove("f", "a b\n_|_ -> rain\np -> #p\n\n(a\n").exits(2);
    let ran = ran.says("f:1: ").says("f:3: ").says("f:5: ");
    assert_eq!(ran.stdout, "provable\tfalse->rain\n");
    ran.says("`#` began a comment");
    let ran = prove("f", "a b\n".repeat(100)).exits(2);
    assert_eq!(ran.stderr.lines().count(), 21);
    ran.says("f:20: ").says("the rest is not read");
}

#[test]
fn quoted_cells_do_not_shift_the_formula_column() {
    for header in [
        "\"name, long\",formula,note",
        "\"a,formula,b\",formula,note",
        "\"two\nlines\",\"formula\",\"x;formula\"",
    ] {
        let ran = prove("t.csv", format!("{header}\nx,p->p,q\n"));
        assert_eq!(ran.exits(0).stdout, "provable\tp->p\n", "{header}");
    }
    for (table, message) in [
        ("formula,Formula\np,q\n", "t.csv:1: exactly one column"),
        ("name,formula\n\n\nx,y,p\n", "t.csv:4: this row has more"),
        ("formula,note\np,\"a\nq,b\n", "t.csv:2: a quotation"),
        ("formula,note\np,\"a\nb\"\np q,c\n", "t.csv:4: column 3"),
    ] {
        prove("t.csv", table).exits(2).says(message);
    }
}

#[test]
fn includes_are_found_and_selected() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/Axioms/A.ax", "fof(one, axiom, a). include('B.ax').");
    sandbox.write(
        "lib/Axioms/B.ax",
        "fof(two, axiom, b). fof(three, axiom, c).",
    );
    let state = |include: &str| {
        sandbox.write(
            "lib/Problems/P.p",
            format!("\n{include}\nfof(g, conjecture, b)."),
        );
        sandbox.line("prove --input lib --evidence json")
    };
    state("include('Axioms/A.ax').")
        .exits(0)
        .says("\"a->b->c->b\"");
    state("include('Axioms/A.ax', [three, one]).")
        .exits(0)
        .says("\"a->c->b\"");
    sandbox.write("lib/plain", "fof(1, axiom, x). fof('1', axiom, y).");
    sandbox.write("lib/Axioms/with space.ax", "fof(1, axiom, x).");
    for (include, formula) in [
        ("include('Axioms/A.ax', *).", "a->b->c->b"),
        ("include('Axioms/A.ax', [two], space).", "b->b"),
        ("include('Axioms/with space.ax',*,'a space').", "x->b"),
        ("include(plain, ['1']).", "y->b"),
    ] {
        let problem = format!("{include} fof(g, conjecture, b).");
        sandbox.write("lib/Problems/P.p", problem);
        let ran = sandbox.line("prove --input lib/Problems --evidence json");
        ran.exits(0).says(&format!("\"{formula}\""));
    }
    std::fs::remove_file(sandbox.path("lib/plain")).unwrap();
    state("include('Axioms/A.ax', [four]).")
        .exits(2)
        .says("P.p:2: ")
        .says("named `four`");
    state("include('Axioms/C.ax').")
        .exits(2)
        .says("P.p:2: cannot find");
    sandbox.write("lib/Axioms/B.ax", "\n\ninclude('A.ax').");
    state("include('Axioms/A.ax').")
        .exits(2)
        .says("B.ax:3: ")
        .says("cycle");
}

#[test]
fn includes_that_double_at_each_level_are_refused() {
    let sandbox = Sandbox::new();
    for level in 0..40 {
        sandbox.write(
            &format!("{level}.ax"),
            format!("include('{}.ax').", level + 1).repeat(2),
        );
    }
    sandbox.write("40.ax", "fof(a, axiom, a).");
    sandbox
        .line("prove --input 0.ax")
        .exits(2)
        .says("the limit is 10000 includes");
}

#[test]
fn a_status_header_that_clashes_is_reported() {
    let ran = prove(
        "f.p",
        "% Status (intuit.) : Theorem\nfof(c, conjecture, a | ~a).",
    );
    let ran = ran
        .exits(0)
        .says("f.p: its status header says provable, but gold finds it unprovable");
    assert_eq!(ran.stdout, "unprovable\tf.p\n");
    assert_eq!(
        prove("f.p", "% Status : Theorem\nfof(c, conjecture, a | ~a).").stderr,
        ""
    );
}
