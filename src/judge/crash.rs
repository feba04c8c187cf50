//! What a crash is known by: how the process ended, its message, and its place in the source.
//!
//! Process ids, addresses and the formula are no part of that.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::config::Kind;

/// How each runtime reports a crash, as patterns with the groups `message`, `file` and `line`.
/// The first pattern that matches counts, at its last match.
const REPORTS: &[&str] = &[
    // Rust, since 1.73 and before.
    r"panicked at (?<file>\S+):(?<line>\d+):\d+:\n(?<message>.*)",
    r"panicked at '(?<message>.*)', (?<file>\S+):(?<line>\d+):\d+",
    // Python: the innermost frame, then the exception.
    r#"^(?:[ \t]+.*\n)*\s*File "(?<file>[^"]+)", line (?<line>\d+), in .*\n(?:[ \t]+.*\n)*(?<message>[A-Za-z_][\w.]*(?::.*)?)$"#,
    // OCaml.
    r#"(?<message>\w+_failure|Undefined_recursive_module)\s*\("(?<file>[^"]+)", (?<line>\d+), \d+\)"#,
    r#"exception File "(?<file>[^"]+)", line (?<line>\d+), characters [\d-]+: (?<message>.*)"#,
    r#"Fatal error: exception (?<message>.*)(?:\n(?:Raised|Called).* (?:Stdlib|unknown location).*)*(?:\n(?:Raised|Called).* file "(?<file>[^"]+)".*? lines? (?<line>\d+))?"#,
    // Java: the last cause, and its first frame outside the platform.
    r#"^(?:Exception in thread "[^"]*" |Caused by: )?(?<message>[\w$]+(?:\.[\w$]+)+(?::.*)?)\n(?:\s+at (?:java|jdk|sun)\..*\n)*\s+at (?:app//)?[^\s/]+\((?<file>[^:)]+)(?::(?<line>\d+))?\)"#,
    // Haskell.
    r"^(?:\S+: )?(?<message>.*)\n+(?:CallStack|HasCallStack backtrace).*\n(?:.* called at libraries/.*\n)*.* called at (?<file>\S+):(?<line>\d+):\d+",
    r"^\S+: (?<file>\S+\.l?hs):\(?(?<line>\d+)[-:,()\d]*: (?<message>.*)",
    // C and C++.
    r"(?<file>[^\s:]+):(?<line>\d+): .*?: (?<message>Assertion .* failed)",
    r"(?<message>Assertion failed: .*?)(?:, function .*)?, file (?<file>\S+), line (?<line>\d+)",
    r"^SUMMARY: (?<message>\w+Sanitizer: \S+)(?: (?<file>[^\s:(]+):(?<line>\d+))?",
    r"terminate called after throwing an instance of (?<message>.*(?:\n\s+what\(\):.*)?)",
    // Prolog at its top level.
    r"^ERROR: (?:\S+:\d+: )?(?<message>[^\s\[].*[^:\n])$",
    // Any other line that sounds like one.
    r"^(?<message>.*(?i:error|exception|panic|assert|fatal|fail).*)$",
    // GHC's programs, and many others, put their name first.
    r"^[\w.+-]+: (?<message>.+)\z",
];

/// A place that a message gives itself.
const PLACE: &str =
    r"(?: at | in |^| )(?<file>[\w./+-]*[A-Za-z_][\w+-]*\.[A-Za-z]+):(?<line>\d+)[:\d]*";

/// Where a formula starts: an atom, a constant or connective under a usual name, or a symbol.
const FORMULA: &str = r#"(?x)
    \b[a-z]{1,2}\d+\b | [~&|¬∧∨→↔⊥⊤] | <?[-=]> | /\\ | \\/ | \$?\b(?i:true|false)\b | \#[tf]\b
  | \b(?i:a?tom|var|prop|lit|not|non|neg|and|or|conj|disj|im|impl?|implies|iff|equiv|top|bot|bottom)\s?[(\[{"]
  | \b(?:Atom|Var|Not|Neg|And|Or|Conj|Disj|Impl?|Implies|Iff|Equiv|Top|Bot|Bottom)\b
  | [(\[{]+['"]?(?:var|atom|not|neg|and|or|imp|implies|iff|top|bot)\b"#;

fn compiled(pattern: &str) -> Regex {
    Regex::new(&format!("(?m){pattern}")).expect("valid")
}

/// The message up to the formula, if it quotes one, as words without numbers.
fn cleaned(message: &str) -> String {
    static START: LazyLock<Regex> = LazyLock::new(|| compiled(FORMULA));
    static WORD: LazyLock<Regex> = LazyLock::new(|| compiled(r"[\w.$]*\w(?:/\d+)?"));
    // An assertion quotes its own source, which is the same for every formula.
    let formula = START
        .find(message)
        .filter(|_| !message.starts_with("Assertion "));
    let head = formula.map_or(message, |found| &message[..found.start()]);
    let steady = |word: &&str| word.contains('/') || !word.contains(|c: char| c.is_ascii_digit());
    let words = WORD
        .find_iter(head)
        .map(|word| word.as_str())
        .filter(steady);
    words.take(12).collect::<Vec<_>>().join(" ")
}

fn place(found: &Captures<'_>) -> Option<String> {
    // The folder differs from one checkout to the next.
    let file = found.name("file")?.as_str().rsplit(['/', '\\']).next()?;
    Some(match found.name("line") {
        Some(line) => format!(" at {file}:{}", line.as_str()),
        None => format!(" at {file}"),
    })
}

fn described(message: &str, given: Option<String>) -> String {
    static OWN: LazyLock<Regex> = LazyLock::new(|| compiled(PLACE));
    let place = given.or_else(|| place(&OWN.captures_iter(message).last()?));
    cleaned(&OWN.replace_all(message, " ")) + &place.unwrap_or_default()
}

/// The signature of a failure, from its detail. Only a crash has one.
pub(crate) fn signature(kind: Kind, detail: &str) -> String {
    static PATTERNS: LazyLock<Vec<Regex>> =
        LazyLock::new(|| REPORTS.iter().map(|pattern| compiled(pattern)).collect());
    if kind != Kind::Crash {
        return String::new();
    }
    // The first line is the exit status, or else the reply of a process that lives on.
    let (first, output) = detail.split_once('\n').unwrap_or((detail, ""));
    let died = first.starts_with("signal: ") || first.starts_with("exit status: ");
    if !died {
        return described(first, None);
    }
    let status = first.replace(" (core dumped)", "");
    match PATTERNS
        .iter()
        .find_map(|pattern| pattern.captures_iter(output).last())
    {
        Some(found) => format!("{status}: {}", described(&found["message"], place(&found))),
        None => status,
    }
}

/// Whether two signatures differ at most in their line.
pub(crate) fn has_only_moved(was: &str, is: &str) -> bool {
    let unnumbered = |signature: &str| match signature.rsplit_once(':') {
        Some((rest, line)) if line.parse::<u64>().is_ok() => rest.to_owned(),
        _ => signature.to_owned(),
    };
    unnumbered(was) == unnumbered(is)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The texts are what programs in each language printed as they died.
    #[test]
    fn each_runtime_gives_its_message_and_place() {
        for (name, expected) in [
            ("rust-panic", "no rule for at crash.rs:6"),
            ("rust-panic-backtrace", "no rule for at crash.rs:6"),
            (
                "rust-index",
                "index out of bounds the len is but the index is at crash.rs:8",
            ),
            ("ocaml-assert", "Assert_failure at search.ml:4"),
            ("ocaml-failure", "Failure no rule for"),
            ("ocaml-backtrace", "Not_found at search.ml:6"),
            ("haskell-error", "no rule for at Search.hs:7"),
            (
                "haskell-patterns",
                "Non exhaustive patterns in function size at Search.hs:3",
            ),
            ("haskell-head", "Prelude.head empty list"),
            (
                "java",
                "java.lang.IllegalStateException no rule for at Search.java:3",
            ),
            (
                "java-cause",
                "java.lang.RuntimeException search failed at Search.java:4",
            ),
            ("python", "ValueError no rule for at search.py:4"),
            ("python-chained", "AssertionError at search.py:8"),
            ("c-assert", "Assertion n v failed at search.c:4"),
            ("c-sanitizer", "AddressSanitizer SEGV at search.c:5"),
            ("cpp", "std logic_error what no rule for"),
            ("prolog", "user main is/2 Arithmetic"),
            (
                "prolog-unknown",
                "user main catch/3 Unknown procedure right_rule/2",
            ),
        ] {
            let path = format!(
                "{}/tests/fixtures/crashes/{name}.txt",
                env!("CARGO_MANIFEST_DIR")
            );
            let text = std::fs::read_to_string(path).unwrap();
            let other_formula = text
                .replace("And", "Or")
                .replace("'and'", "'imp'")
                .replace("p0 & p1", "true -> nv3");
            for text in [&text, &other_formula.replace("0x7f", "0x55")] {
                let detail = format!("exit status: 1\nthinking\n{}", text.trim_end());
                assert_eq!(
                    signature(Kind::Crash, &detail),
                    format!("exit status: 1: {expected}"),
                    "{name}"
                );
            }
        }
    }

    #[test]
    fn a_reply_or_a_bare_signal_has_a_signature_too() {
        let of = |detail| signature(Kind::Crash, detail);
        assert_eq!(
            of("signal: 6 (SIGABRT) (core dumped)\nthinking"),
            "signal: 6 (SIGABRT)"
        );
        assert_eq!(of("type_error(integer,p0)"), "type_error integer");
        assert_eq!(
            of("existence_error(procedure,left/3)"),
            "existence_error procedure left/3"
        );
        assert_eq!(
            of("KeyError: 'p1' at lj.py:31\n  File \"lj.py\", line 31, in prove"),
            "KeyError at lj.py:31"
        );
        assert!(has_only_moved(
            "KeyError at lj.py:31",
            "KeyError at lj.py:40"
        ));
        assert!(!has_only_moved(
            "KeyError at lj.py:31",
            "KeyError at nd.py:31"
        ));
    }
}
