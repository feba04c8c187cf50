//! Where source formulas come from: a generator, or the user's files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::digest::Digest;
use crate::formula::{Formula, Verdict, input};
use crate::generate::Spec;
use crate::halt::Halt;
use crate::record::{Done, Shard};

/// A source formula.
#[derive(Clone)]
pub(crate) struct Drawn {
    pub(crate) formula: Formula,
    /// The verdict by construction, or by the file's own word.
    pub(crate) claimed: Option<Verdict>,
    /// The file and place, for a formula of the user's.
    pub(crate) problem: Option<String>,
}

impl From<input::Problem> for Drawn {
    fn from(problem: input::Problem) -> Drawn {
        Drawn {
            formula: problem.formula,
            claimed: problem.status,
            problem: Some(problem.name),
        }
    }
}

#[derive(Clone)]
pub(super) enum Source {
    Generator(Spec),
    Files(PathBuf),
    /// What came from a pipe, which cannot be read twice.
    Held(Arc<Vec<Drawn>>),
}

/// What a first reading of an input found.
pub(super) struct Survey {
    pub(super) source: Source,
    pub(super) total: u64,
    pub(super) digest: Digest,
    pub(super) bad_files: Vec<String>,
}

/// Reads an input through, so that a mistake in it costs no testing time.
pub(super) fn survey(path: &Path) -> Result<Survey, Halt> {
    let repeatable = path != Path::new("-") && (path.is_file() || path.is_dir());
    let (mut held, mut bad_files) = (Vec::new(), Vec::new());
    let (mut total, mut digest) = (0, Digest::of(b""));
    for problem in input::read(path) {
        match problem {
            Ok(problem) => {
                total += 1;
                digest = digest.and(format!("{}\n", problem.formula).as_bytes());
                held.extend((!repeatable).then(|| Drawn::from(problem)));
            }
            Err(error) => bad_files.push(error.to_string()),
        }
    }
    if total == 0 || !path.is_dir() && !bad_files.is_empty() {
        return Err(Halt::BadInput(bad_files.join("\n")));
    }
    let source = if repeatable {
        Source::Files(path.to_owned())
    } else {
        Source::Held(Arc::new(held))
    };
    Ok(Survey {
        source,
        total,
        digest,
        bad_files,
    })
}

/// A formula, or why a sampler gave none.
pub(crate) type Draw = Result<Drawn, String>;

/// Gives the formula after skipping so many.
pub(super) type Skipper = Box<dyn FnMut(usize) -> Option<Draw> + Send>;

/// One shard's formulas of one source, without those that are done.
pub(crate) struct Feed {
    skipper: Skipper,
    shard: Shard,
    done: Done,
    /// The index at which it ends, if that is before its source does.
    end: Option<u64>,
    next_turn: u64,
    next_index: u64,
}

impl Source {
    pub(super) fn is_random(&self) -> bool {
        matches!(self, Source::Generator(spec) if !spec.is_exhaustive())
    }

    pub(super) fn open(&self, seed: u64) -> Skipper {
        match self.clone() {
            Source::Generator(spec) => {
                let mut stream = spec.stream(seed);
                Box::new(move |skip| {
                    let made = stream.nth(skip)?.map_err(|error| error.to_string());
                    Some(made.map(|made| Drawn {
                        claimed: made.known,
                        formula: made.formula,
                        problem: None,
                    }))
                })
            }
            Source::Files(path) => {
                let mut problems = input::read(&path).flatten();
                Box::new(move |skip| problems.nth(skip).map(|problem| Ok(problem.into())))
            }
            Source::Held(held) => {
                let mut places = 0..held.len();
                Box::new(move |skip| places.nth(skip).map(|place| Ok(held[place].clone())))
            }
        }
    }
}

impl Feed {
    pub(super) fn new(skipper: Skipper, shard: Shard, done: Done, end: Option<u64>) -> Feed {
        Feed {
            skipper,
            shard,
            done,
            end,
            next_turn: 0,
            next_index: 0,
        }
    }

    /// The next formula with its turn, or else the number of turns that the stream has.
    pub(crate) fn draw(&mut self) -> Result<(u64, Draw), u64> {
        let turn = self.done.first_gap(self.next_turn);
        let index = self.shard.index(turn);
        if self.end.is_some_and(|end| index >= end) {
            return Err(turn);
        }
        let draw = (self.skipper)((index - self.next_index) as usize).ok_or(turn)?;
        (self.next_turn, self.next_index) = (turn + 1, index + 1);
        Ok((turn, draw))
    }
}
