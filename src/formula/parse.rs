//! Reading the native syntax, in all its usual spellings, by operator precedence.

use std::str::FromStr;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Builder, Connective, Formula, Id, MAX_SIZE, Node, TooLarge};

/// Text that is not a formula.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("column {column}: {message}")]
pub struct ParseError {
    pub(crate) column: usize,
    pub(crate) message: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Word(&'a str),
    Quoted(&'a str),
    Sign(Connective),
    Open,
    Close,
    End,
}

/// A spelling stands before any that is a prefix of it.
const SPELLINGS: &[(&str, Connective)] = {
    use Connective::*;
    &[
        ("->", Imp),
        ("~", Not),
        ("&&", And),
        ("&", And),
        ("||", Or),
        ("|", Or),
        ("<->", Iff),
        ("=>", Imp),
        ("→", Imp),
        ("⇒", Imp),
        ("⊃", Imp),
        ("<=>", Iff),
        ("↔", Iff),
        ("⇔", Iff),
        ("/\\", And),
        ("∧", And),
        ("\\/", Or),
        ("∨", Or),
        ("!", Not),
        ("¬", Not),
        ("$true", True),
        ("⊤", True),
        ("$false", False),
        ("⊥", False),
    ]
};

/// The constant that a word spells. Spreadsheets write constants in capitals.
pub(super) fn constant(word: &str) -> Option<Connective> {
    match word {
        "true" | "True" | "TRUE" => Some(Connective::True),
        "false" | "False" | "FALSE" => Some(Connective::False),
        _ => None,
    }
}

/// The length in bytes of the identifier or number at the start of the text.
pub(super) fn word_length(text: &str) -> usize {
    let starts = |c: char| c.is_alphanumeric() || c == '_';
    if !text.starts_with(starts) {
        return 0;
    }
    let continues = |c: char| starts(c) || c == '\'' || is_combining_mark(c);
    text.find(|c| !continues(c)).unwrap_or(text.len())
}

pub(super) fn skip_blanks(text: &str) -> &str {
    let mut rest = text;
    loop {
        rest =
            rest.trim_start_matches(|c: char| c.is_whitespace() || "\u{feff}\u{200b}".contains(c));
        if !rest.starts_with(['%', '#']) {
            return rest;
        }
        rest = rest.split_once('\n').map_or("", |(_, next)| next);
    }
}

struct Parser<'a> {
    text: &'a str,
    /// Where the current token starts, and where the next one is sought.
    start: usize,
    next: usize,
    builder: Builder,
    operands: Vec<Id>,
    /// Connectives that wait for their right operand; `None` is an open parenthesis.
    waiting: Vec<(Option<Connective>, usize)>,
    size: usize,
}

impl<'a> Parser<'a> {
    fn error(&self, message: impl Into<String>) -> ParseError {
        let column = self.text[..self.start].chars().count() + 1;
        ParseError {
            column,
            message: message.into(),
        }
    }

    fn token(&mut self) -> Result<Token<'a>, ParseError> {
        let rest = skip_blanks(&self.text[self.next..]);
        self.start = self.text.len() - rest.len();
        let word = &rest[..word_length(rest)];
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('(') => (Token::Open, 1),
            Some(')') => (Token::Close, 1),
            Some('.') if skip_blanks(&rest[1..]).is_empty() => (Token::End, 1),
            Some('\'') => self.quoted(rest)?,
            Some(_) if !word.is_empty() => (
                constant(word).map_or(Token::Word(word), Token::Sign),
                word.len(),
            ),
            Some(other) => match SPELLINGS.iter().find(|(sign, _)| rest.starts_with(sign)) {
                Some(&(sign, connective)) => (Token::Sign(connective), sign.len()),
                None => return Err(self.error(stray(other, rest))),
            },
        };
        self.next = self.start + length;
        Ok(token)
    }

    fn quoted(&self, rest: &'a str) -> Result<(Token<'a>, usize), ParseError> {
        let mut escaped = false;
        for (at, c) in rest
            .char_indices()
            .skip(1)
            .take_while(|(_, c)| !c.is_control())
        {
            if c == '\'' && !escaped && at > 1 {
                return Ok((Token::Quoted(&rest[1..at]), at + 1));
            }
            escaped = c == '\\' && !escaped;
        }
        Err(self.error("this quoted atom is not closed; end it with `'`"))
    }

    fn wait(&mut self, connective: Connective) -> Result<(), ParseError> {
        self.size += 1;
        if self.size > MAX_SIZE {
            return Err(self.error(TooLarge.to_string()));
        }
        self.waiting.push((Some(connective), self.start));
        Ok(())
    }

    /// Reads negations and open parentheses up to and including an atom or constant.
    fn operand(&mut self) -> Result<(), ParseError> {
        let leaf = loop {
            match self.token()? {
                Token::Open if self.waiting.len() > 2 * MAX_SIZE => {
                    let limit = 2 * MAX_SIZE;
                    return Err(self.error(format!("nesting is deeper than the limit of {limit}")));
                }
                Token::Open => self.waiting.push((None, self.start)),
                Token::Sign(Connective::Not) => self.wait(Connective::Not)?,
                Token::Sign(Connective::True) => break self.builder.add(Node::True),
                Token::Sign(Connective::False) => break self.builder.add(Node::False),
                Token::Word(word) if word.is_ascii() => break self.builder.named(word),
                // An accent may be typed apart from its letter, and is the same atom.
                Token::Word(word) => break self.builder.named(&word.nfc().collect::<String>()),
                Token::Quoted(text) => break self.builder.named(&unescape(text)),
                Token::End => return Err(self.error("the text ends where a formula should start")),
                Token::Sign(_) | Token::Close => {
                    let found = &self.text[self.start..self.next];
                    return Err(
                        self.error(format!("expected an atom, `~` or `(` before `{found}`"))
                    );
                }
            }
        };
        self.operands.push(leaf);
        Ok(())
    }

    /// Applies the waiting connectives that bind more tightly than `level`.
    fn reduce(&mut self, level: u8) {
        while let Some(&(Some(connective), _)) = self.waiting.last()
            && super::print::binding(connective) > level
        {
            self.waiting.pop();
            let mut pop = || {
                self.operands
                    .pop()
                    .expect("an operand follows each connective")
            };
            let right = pop();
            let node = match connective {
                Connective::Not => Node::Not(right),
                Connective::And => Node::And(pop(), right),
                Connective::Or => Node::Or(pop(), right),
                Connective::Imp => Node::Imp(pop(), right),
                _ => Node::Iff(pop(), right),
            };
            self.operands.push(self.builder.add(node));
        }
    }

    fn binary(&mut self, connective: Connective) -> Result<(), ParseError> {
        use Connective::{Iff, Imp};
        self.reduce(super::print::binding(connective));
        match (self.waiting.last().and_then(|top| top.0), connective) {
            (Some(Iff), Iff) => Err(self.error(
                "`<->` is not associative; add parentheses: `(a <-> b) <-> c` or `a <-> (b <-> c)`",
            )),
            (Some(Imp), Iff) | (Some(Iff), Imp) => Err(self.error(
                "conventions differ on `->` beside `<->`; add parentheses to say which comes first",
            )),
            _ => self.wait(connective),
        }
    }

    fn formula(mut self) -> Result<Formula, ParseError> {
        use Connective::{And, Iff, Imp, Or};
        self.operand()?;
        loop {
            let connective = match self.token()? {
                Token::Sign(connective @ (And | Or | Imp | Iff)) => connective,
                Token::Word("v") => Or,
                Token::Close => {
                    self.reduce(0);
                    self.waiting
                        .pop()
                        .ok_or_else(|| self.error("this `)` closes nothing"))?;
                    continue;
                }
                Token::End => break,
                Token::Open => {
                    return Err(self.error(
                        "expected a connective before `(`; atoms take no arguments in propositional logic",
                    ));
                }
                _ => {
                    return Err(self.error(
                        "expected a connective here: `&`, `|`, `->` or `<->`; negation is `~`",
                    ));
                }
            };
            self.binary(connective)?;
            self.operand()?;
        }
        self.reduce(0);
        if let Some(&(_, open)) = self.waiting.last() {
            self.start = open;
            return Err(self.error("this `(` is never closed"));
        }
        self.builder
            .finish(self.operands[0])
            .map_err(|error| self.error(error.to_string()))
    }
}

fn stray(found: char, rest: &str) -> String {
    let advice = match found {
        '<' if rest.starts_with("<-") || rest.starts_with("<=") => {
            "write `b -> a` for a reversed implication, or `<->` for an equivalence"
        }
        '-' | '−' | '–' => "write `->` for implication and `~` for negation",
        '=' => "write `->` for implication and `<->` for equivalence",
        ',' | ';' | '.' => "write one formula a line, with `&` for and and `|` for or",
        '∀' | '∃' => "quantifiers are not propositional",
        _ => "the connectives are `~`, `&`, `|`, `->` and `<->`",
    };
    format!(
        "`{}` is not part of the syntax; {advice}",
        found.escape_debug()
    )
}

pub(super) fn unescape(text: &str) -> String {
    let mut chars = text.chars();
    std::iter::from_fn(|| match chars.next()? {
        '\\' => chars.next(),
        other => Some(other),
    })
    .collect()
}

impl FromStr for Formula {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Formula, ParseError> {
        let parser = Parser {
            text,
            start: 0,
            next: 0,
            builder: Builder::default(),
            operands: Vec::new(),
            waiting: Vec::new(),
            size: 0,
        };
        parser.formula()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        text.parse::<Formula>().unwrap().to_string()
    }

    #[test]
    fn precedence_and_grouping() {
        assert_eq!(read("((~a) & b) | c -> (d -> e)"), "~a&b|c->d->e");
        assert_eq!(read("(a & b) & (c & d)"), "(a&b)&c&d");
        assert_eq!(
            read("(a -> b) <-> (c <-> ~(d | e))"),
            "(a->b)<->(c<->~(d|e))"
        );
        assert_eq!(read("a -> (b <-> c)"), "a->(b<->c)");
        assert_eq!(read("0->1->0"), "0->1->0");
    }

    #[test]
    fn every_spelling_reads_alike() {
        for text in [
            "(¬a ∧ ⊤ ∨ ⊥ → b) ↔ c",
            r"(~a /\ True \/ False => b) <=> c.",
            "(!a && $true || $false -> b) <-> c % why",
            "\u{feff}(~a\t&\u{a0}TRUE v FALSE -> b) <-> c . # why",
        ] {
            assert_eq!(read(text), "(~a&true|false->b)<->c");
        }
    }

    #[test]
    fn unusual_atoms_survive_printing() {
        assert_eq!(read("v v v"), "v|v");
        assert_eq!(read("A -> e\u{301} -> é -> x'"), "A->é->é->x'");
        assert_eq!(read(r"'true' & 'a \' b' & 'c'"), r"'true'&'a \' b'&c");
    }

    #[test]
    fn errors_name_the_place_and_the_way_out() {
        for (text, column, advice) in [
            ("a -> b <-> c", 8, "parentheses"),
            ("a <-> b & d -> c", 13, "parentheses"),
            ("a <-> b <-> c", 9, "not associative"),
            ("é & (b", 5, "never closed"),
            ("a)", 2, "closes nothing"),
            ("a ->", 5, "ends"),
            ("p(x)", 2, "no arguments"),
            ("a <- b", 3, "reversed"),
            ("a b", 3, "connective"),
        ] {
            let error = text.parse::<Formula>().unwrap_err();
            assert_eq!(error.column, column, "{text}");
            assert!(error.message.contains(advice), "{text}: {error}");
        }
    }

    #[test]
    fn depth_does_not_overflow_the_stack() {
        let depth = 200_000;
        let text = format!("{}a{}", "~(".repeat(depth), "->a)".repeat(depth));
        assert_eq!(read(&text), text);
    }
}
