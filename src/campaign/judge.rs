//! What an answer amounts to, and which failures belong together.

use std::sync::LazyLock;

use regex::Regex;

use crate::config::{Kind, ProverTable};
use crate::formula::Verdict;
use crate::suspect::{Answer, Limit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ruling {
    /// It gave gold's verdict.
    Solved,
    /// Gold could not decide, but it gave one verdict before and after hardening.
    Consistent,
    /// Gold could not decide, and there was nothing else to compare with.
    Undecided,
    Unknown,
    /// A semi-decision procedure gave no answer where it need not.
    Unanswered,
    /// It was slow, and was cut short so as not to starve the other cases.
    Postponed,
    Skipped,
    Failed(Kind),
}

fn may_diverge(table: &ProverTable, expected: Option<Verdict>) -> bool {
    table.semi_decision && expected != Some(Verdict::Provable)
}

pub(super) fn limit(table: &ProverTable, expected: Option<Verdict>) -> Limit {
    if may_diverge(table, expected) {
        Limit::Brief(table.short_try.0.min(table.timeout.0))
    } else {
        Limit::Full(table.timeout.0)
    }
}

/// `before` is the answer on the source formula, where that was sent too.
pub(super) fn judge(
    table: &ProverTable,
    expected: Option<Verdict>,
    answer: Answer,
    before: Option<Answer>,
) -> Ruling {
    Ruling::Failed(match (answer, expected, before) {
        (Answer::Verdict(got), Some(right), _) if got == right => return Ruling::Solved,
        (Answer::Verdict(Verdict::Provable), Some(_), _) => Kind::WrongSuccess,
        (Answer::Verdict(Verdict::Unprovable), Some(_), _) => Kind::WrongFailure,
        (Answer::Verdict(got), None, Some(Answer::Verdict(first))) if got == first => {
            return Ruling::Consistent;
        }
        (Answer::Verdict(_), None, Some(Answer::Verdict(_))) => Kind::SelfDisagreement,
        (Answer::Verdict(_), None, _) => return Ruling::Undecided,
        (Answer::Untested, ..) => return Ruling::Skipped,
        (Answer::Unknown, ..) => return Ruling::Unknown,
        (Answer::Timeout | Answer::StackOverflow | Answer::OutOfMemory, ..)
            if may_diverge(table, expected) =>
        {
            return Ruling::Unanswered;
        }
        (Answer::Timeout, ..) => Kind::Timeout,
        (Answer::StackOverflow, ..) => Kind::StackOverflow,
        (Answer::OutOfMemory, ..) => Kind::OutOfMemory,
        (Answer::Crash, ..) => Kind::Crash,
        (Answer::Garbage, ..) => Kind::Garbage,
    })
}

/// A crash's error text without what varies from formula to formula. Other kinds have none.
pub(super) fn signature(kind: Kind, detail: &str) -> String {
    static TELLING: LazyLock<Regex> =
        LazyLock::new(|| Regex::new("(?i)error|exception|panic|assert|fatal|fail").expect("valid"));
    static VARYING: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\S*[\d/~&|<>]\S*|\b(true|false)\b").expect("valid"));
    if kind != Kind::Crash {
        return String::new();
    }
    // The first line is the exit status or the reply; an error message usually ends the output.
    let (first, rest) = detail.split_once('\n').unwrap_or((detail, ""));
    let telling = rest.lines().rev().find(|line| TELLING.is_match(line));
    let cleaned = |line: &str| {
        let head = line.split(['(', '[', '{', '"', '`']).next().unwrap_or(line);
        let kept = VARYING.replace_all(head, " ");
        kept.split(|c: char| !c.is_alphabetic() && c != '_')
            .filter(|word| word.len() > 1)
            .take(8)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let died = first.starts_with("signal: ") || first.starts_with("exit status: ");
    match telling.filter(|_| died) {
        Some(line) => format!("{first}: {}", cleaned(line)),
        None if died => first.replace(" (core dumped)", ""),
        None => cleaned(first),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Verdict::{Provable, Unprovable};

    #[test]
    fn a_semi_decision_procedure_owes_an_answer_only_on_theorems() {
        let table = ProverTable {
            semi_decision: true,
            ..ProverTable::default()
        };
        let rule = |expected, answer| judge(&table, expected, answer, None);
        assert_eq!(rule(Some(Unprovable), Answer::Timeout), Ruling::Unanswered);
        assert_eq!(rule(None, Answer::StackOverflow), Ruling::Unanswered);
        assert_eq!(
            rule(Some(Provable), Answer::Timeout),
            Ruling::Failed(Kind::Timeout)
        );
        assert_eq!(
            rule(Some(Unprovable), Answer::Verdict(Provable)),
            Ruling::Failed(Kind::WrongSuccess)
        );
        assert_eq!(
            rule(Some(Unprovable), Answer::Crash),
            Ruling::Failed(Kind::Crash)
        );
    }

    #[test]
    fn without_gold_only_two_verdicts_can_disagree() {
        let rule = |before| {
            judge(
                &ProverTable::default(),
                None,
                Answer::Verdict(Provable),
                before,
            )
        };
        assert_eq!(
            rule(Some(Answer::Verdict(Unprovable))),
            Ruling::Failed(Kind::SelfDisagreement)
        );
        assert_eq!(rule(Some(Answer::Verdict(Provable))), Ruling::Consistent);
        assert_eq!(rule(Some(Answer::Unknown)), Ruling::Undecided);
    }

    #[test]
    fn signatures_drop_formulas_numbers_and_chatter() {
        let of = |detail| signature(Kind::Crash, detail);
        assert_eq!(
            of("exit status: 1\nat 0x1f\nValueError: no rule for p0->p1"),
            "exit status: 1: ValueError no rule for"
        );
        assert_eq!(
            of("exit status: 1\nValueError: no rule for (true&p3)"),
            "exit status: 1: ValueError no rule for"
        );
        assert_eq!(
            of("signal: 6 (SIGABRT) (core dumped)\nthinking"),
            "signal: 6 (SIGABRT)"
        );
        assert_eq!(of("type_error(integer,p0)"), "type_error");
    }
}
