use super::*;

fn read(text: &str) -> Result<String, String> {
    let parsed = parse(text, "t.p", None).map_err(|error| error.to_string())?;
    Ok(parsed.formula.to_string())
}

fn conjecture(formula: &str) -> Result<String, String> {
    read(&format!("fof(c, conjecture, {formula})."))
}

#[test]
fn every_connective_has_its_meaning() {
    for (tptp, native) in [
        ("a => b", "a->b"),
        ("a | b & c | d => e & f", "(a|b&c)|d->e&f"),
        ("a <= b", "b->a"),
        ("a <=> b", "a<->b"),
        ("a <~> b", "~(a<->b)"),
        ("a ~| b", "~(a|b)"),
        ("a ~& b", "~(a&b)"),
        ("~ a & ~~b & c", "(~a&~~b)&c"),
        ("~(a | $true | (b & $false))", "~((a|true)|b&false)"),
        ("(a => b) => (a & b)", "(a->b)->a&b"),
        (r"'a' => ('B \' %' | a)", r"a->'B \' %'|a"),
        ("true | 'false'", "'true'|'false'"),
    ] {
        assert_eq!(conjecture(tptp).as_deref(), Ok(native));
    }
}

#[test]
fn axioms_are_curried_in_order_wherever_the_conjecture_stands() {
    let text = "/* fof(no, axiom, x). */ fof(1, axiom, a, file('f).p', [x, \"y)\"]), [z]).
        fof('the goal', conjecture, c). % fof(no, axiom, y).
        cnf(h, hypothesis, b | ~a).";
    assert_eq!(read(text).as_deref(), Ok("a->b|~a->c"));
}

#[test]
fn only_the_intuitionistic_status_counts() {
    for (header, status) in [
        ("% Status (intuit.) : Theorem", Some(Verdict::Provable)),
        (
            "% Status : Theorem\n%Status (intuit.): Non-Theorem",
            Some(Verdict::Unprovable),
        ),
        ("% Status   : Theorem\n% Status (intuit.) : Unsolved", None),
    ] {
        let text = format!("{header}\nfof(c, conjecture, a).");
        assert_eq!(parse(&text, "t.p", None).unwrap().status, status);
    }
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (second_line, cause) in [
        ("fof(c, conjecture, ![X]: p).", "quantifier"),
        ("fof(c, conjecture, p(a)).", "arguments"),
        ("fof(c, conjecture, a = b).", "equality"),
        ("fof(c, conjecture, A).", "variable"),
        ("fof(c, conjecture, a & b ~| c).", "parentheses"),
        ("fof(c, conjecture, a => b => c).", "parentheses"),
        ("fof(c, conjecture, a -> b).", "found `-`"),
        ("fof(c, conjecture, (a).", "found `.`"),
        ("fof(c, conjecture, a)\n", "file ends"),
        ("fof(c, conjecture, 'a).", "not closed"),
        ("fof(c, conjecture, '\u{fffd}').", "UTF-8"),
        (
            "fof(c, conjecture, a). fof(d, conjecture, a).",
            "second conjecture",
        ),
        ("fof(c, axiom, a).", "no conjecture"),
        ("cnf(c, negated_conjecture, a).", "classically"),
        ("thf(c, conjecture, a).", "typed"),
        ("/* open", "never closed"),
        ("include('x.ax').", "cannot find"),
    ] {
        let error = read(&format!("fof(a, axiom, a).\n{second_line}")).unwrap_err();
        assert!(
            error.starts_with("t.p:2: ") && error.contains(cause),
            "{error}"
        );
    }
}

#[test]
fn a_problem_cut_short_anywhere_is_refused() {
    let text = "fof('é', conjecture, /* c */ ~(é <~> $true) => 'b c', [\"x\"]).";
    assert!(read(text).is_ok());
    for (end, _) in text.char_indices() {
        assert!(read(&text[..end]).is_err(), "{}", &text[..end]);
    }
}

#[test]
fn depth_does_not_overflow_the_stack() {
    let (open, depth) = ("~(", 200_000);
    let tptp = format!("{}a{}", open.repeat(depth), "=>a)".repeat(depth));
    assert_eq!(conjecture(&tptp), Ok(tptp.replace("=>", "->")));
}
