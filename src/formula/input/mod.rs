//! Reading formulas from files, folders and standard input.
//!
//! A file's first line that is neither blank nor a comment tells its kind: a TPTP problem, a table
//! with a `formula` column, or one formula a line. A file ends at its first error, and the other
//! files of its folder go on.

mod table;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io, iter};

pub(crate) use super::text::InputError;
use super::text::{self, Lines};
use super::{Formula, Verdict, parse, tptp};

/// A formula and where it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    /// The file's path, followed by `:line` if the file holds a formula a line.
    pub(crate) name: String,
    pub(crate) formula: Formula,
    /// The verdict that an ILTP header claims.
    pub(crate) status: Option<Verdict>,
    /// Whether the formula is a whole file, and so is better known by its name than by its text.
    pub(crate) whole_file: bool,
}

type Stream = Box<dyn Iterator<Item = Result<Problem, InputError>> + Send>;

/// The problems under a path, read as they are asked for.
pub(crate) struct Problems {
    /// Paths still to visit, the next one last.
    pending: Vec<PathBuf>,
    /// A link may lead back to a folder that is being read.
    folders_seen: HashSet<PathBuf>,
    file: Option<Stream>,
    /// The path that was asked for, until it has given a problem or an error.
    silent: Option<String>,
}

/// The problems in a file, in a folder and those below it, or on standard input for `-`.
pub(crate) fn read(path: &Path) -> Problems {
    Problems {
        pending: vec![path.to_owned()],
        folders_seen: HashSet::new(),
        file: None,
        silent: Some(text::name_of(path)),
    }
}

impl Problems {
    fn advance(&mut self) -> Result<Option<Problem>, InputError> {
        loop {
            if let Some(mut file) = self.file.take()
                && let Some(problem) = file.next().transpose()?
            {
                self.file = Some(file);
                return Ok(Some(problem));
            }
            let Some(path) = self.pending.pop() else {
                return Ok(None);
            };
            if path == Path::new("-") {
                let lines = Lines::new("standard input".to_owned(), io::stdin())?;
                self.file = Some(problems_in(lines, &path)?);
            } else if path.join("state.json").is_file() && path.join("failures.csv").is_file() {
                let message = "this is a results folder; name its failures.csv";
                return Err(InputError::new(&text::name_of(&path), None, message));
            } else if path.is_dir() {
                self.enter(&path)
                    .map_err(|error| InputError::io(&text::name_of(&path), &error))?;
            } else {
                self.file = Some(problems_in(Lines::open(&path)?, &path)?);
            }
        }
    }

    fn enter(&mut self, folder: &Path) -> io::Result<()> {
        if !self.folders_seen.insert(folder.canonicalize()?) {
            return Ok(());
        }
        let mut paths = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let path = entry.path();
            let hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            // Opening a pipe would wait for ever. A broken link stays, to be reported.
            let special = fs::metadata(&path).is_ok_and(|it| !it.is_file() && !it.is_dir());
            // TPTP's axiom files are parts of problems.
            if !hidden && !special && !has_extension(&path, "ax") {
                paths.push(path);
            }
        }
        paths.sort();
        self.pending.extend(paths.into_iter().rev());
        Ok(())
    }
}

impl Iterator for Problems {
    type Item = Result<Problem, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        let silent = self.silent.take();
        let nothing = "this folder holds no formula files or TPTP problems";
        let next = self.advance().transpose();
        next.or_else(|| Some(Err(InputError::new(&silent?, None, nothing))))
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(wanted))
}

fn problems_in(mut lines: Lines, path: &Path) -> Result<Stream, InputError> {
    let name = lines.name().to_owned();
    let mut head = String::new();
    let first = loop {
        let Some(line) = lines.next_line()? else {
            let message = "there is no formula in it; write one a line, or a TPTP problem";
            return Err(InputError::new(&name, None, message));
        };
        if head.len() > text::MAX_BYTES {
            return Err(InputError::new(&name, None, text::too_long()));
        }
        head.extend([&line, "\n"]);
        if !is_blank(&line) {
            break line;
        }
    };
    if tptp::starts_problem(&first, has_extension(path, "p")) {
        let problem = tptp::parse(&lines.append_to(head)?, &name, Some(path))?;
        return Ok(Box::new(iter::once(Ok(Problem {
            name,
            formula: problem.formula,
            status: problem.status,
            whole_file: true,
        }))));
    }
    if has_extension(path, "csv") || table::starts_table(&first) {
        return table::problems(name, lines.append_to(head)?);
    }
    let first = on_line(&name, lines.number(), &first);
    let rest = iter::from_fn(move || next_formula(&mut lines).transpose());
    Ok(Box::new(iter::once(first).chain(rest)))
}

fn is_blank(line: &str) -> bool {
    parse::skip_blanks(line).is_empty()
}

fn next_formula(lines: &mut Lines) -> Result<Option<Problem>, InputError> {
    while let Some(line) = lines.next_line()? {
        if !is_blank(&line) {
            return on_line(lines.name(), lines.number(), &line).map(Some);
        }
    }
    Ok(None)
}

/// The problem that a line or a cell states in the native syntax.
fn on_line(file: &str, line: usize, source: &str) -> Result<Problem, InputError> {
    let parsed = source.parse::<Formula>();
    let unreadable = source.contains(text::UNREADABLE)
        && match &parsed {
            Ok(formula) => formula.to_string().contains(text::UNREADABLE),
            Err(error) => source.chars().nth(error.column - 1) == Some(text::UNREADABLE),
        };
    if unreadable {
        return Err(InputError::new(file, Some(line), text::NOT_UNICODE));
    }
    Ok(Problem {
        name: format!("{file}:{line}"),
        formula: parsed.map_err(|error| InputError::new(file, Some(line), error))?,
        status: None,
        whole_file: false,
    })
}
