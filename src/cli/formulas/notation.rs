//! How `gen` and `transform` write their formulas.

use std::io::{self, BufWriter, StdoutLock, Write};
use std::time::{Duration, Instant};

use crate::cli::exit::Stop;
use crate::formula::{Formula, horn};

#[derive(clap::Args)]
pub(super) struct SyntaxArgs {
    /// The syntax to print
    #[arg(long, value_name = "NAME", default_value = "native")]
    syntax: String,
}

enum Notation {
    Native,
    Horn,
}

/// Standard output, a formula a line.
pub(super) struct Printer {
    notation: Notation,
    out: BufWriter<StdoutLock<'static>>,
    flushed: Instant,
}

impl SyntaxArgs {
    pub(super) fn printer(&self) -> Result<Printer, Stop> {
        let notation = match self.syntax.as_str() {
            "native" => Notation::Native,
            "horn" => Notation::Horn,
            other => return Err(Stop::bad_input(format!("there is no syntax {other:?}"))),
        };
        Ok(Printer {
            notation,
            out: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            flushed: Instant::now(),
        })
    }
}

impl Printer {
    pub(super) fn formula(&mut self, formula: &Formula) -> Result<(), Stop> {
        match &self.notation {
            Notation::Native => self.line(formula),
            Notation::Horn => self.line(horn::notation(formula).map_err(|connective| {
                Stop::bad_input(format!(
                    "the syntax horn has no place for this `{}`; nested-horn turns a formula without `|` into clauses",
                    connective.symbol()
                ))
            })?),
        }
    }

    pub(super) fn line(&mut self, text: impl std::fmt::Display) -> Result<(), Stop> {
        writeln!(self.out, "{text}").map_err(Stop::output)?;
        // A slow sampler's formulas should not wait for the buffer to fill.
        if self.flushed.elapsed() > Duration::from_millis(50) {
            self.flush()?;
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> Result<(), Stop> {
        self.flushed = Instant::now();
        self.out.flush().map_err(Stop::output)
    }
}
