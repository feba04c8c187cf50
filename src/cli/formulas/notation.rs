//! How `gen` and `transform` write their formulas.

use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::cli::exit::Stop;
use crate::cli::syntax;
use crate::formula::{Formula, Syntax, horn};

#[derive(clap::Args)]
pub(super) struct SyntaxArgs {
    #[arg(long, value_name = "NAME", help = syntax_help())]
    syntax: Option<String>,
    /// The file that defines the syntax [default: provers.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

fn syntax_help() -> String {
    let presets = Syntax::PRESETS.join(", ");
    format!("The syntax to print: {presets}, horn, or a table of the config [default: native]")
}

enum Notation {
    Native,
    Horn,
    Templates(Box<Syntax>),
}

/// Standard output, a formula a line.
pub(super) struct Printer {
    notation: Notation,
    out: BufWriter<StdoutLock<'static>>,
    flushed: Instant,
}

impl SyntaxArgs {
    pub(super) fn printer(&self) -> Result<Printer, Stop> {
        let notation = match (self.syntax.as_deref(), self.config.as_deref()) {
            (None, None) => Notation::Native,
            (Some("horn"), _) => Notation::Horn,
            (name, config) => {
                Notation::Templates(Box::new(syntax::resolve(name.unwrap_or("native"), config)?))
            }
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
            Notation::Templates(syntax) => self.line(syntax.print(formula).map_err(Stop::bad_input)?),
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
