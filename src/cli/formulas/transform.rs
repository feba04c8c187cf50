//! The `transform` command.

use std::path::PathBuf;

use super::notation::{Printer, SyntaxArgs};
use crate::cli::argument::formula_argument;
use crate::cli::exit::{Ending, Exit, Stop};
use crate::formula::{Formula, input};
use crate::transform::Chain;

#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("formulas").required(true).multiple(true),
    override_usage = "proverfuzz transform [OPTIONS] <CHAIN> <FORMULA|--input <PATH>>"
)]
pub(crate) struct Args {
    /// Transformers joined by +, as in no-iff+mints, or none; `list` names them all
    chain: Chain,
    /// A formula in the native syntax
    #[arg(group = "formulas")]
    formula: Option<String>,
    /// A file of formulas, a TPTP problem, a folder of them, or - for standard input
    #[arg(long, value_name = "PATH", group = "formulas")]
    input: Vec<PathBuf>,
    /// The seed of the random transformers; each formula starts from it afresh
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    notation: SyntaxArgs,
}

impl Args {
    pub(super) fn run(self) -> Ending {
        let mut printer = self.notation.printer()?;
        if let Some(text) = &self.formula {
            self.print(&formula_argument(text)?, &mut printer)?;
        }
        let mut exit = Exit::Clean;
        for path in &self.input {
            for problem in input::read(path) {
                let printed = problem.map_err(Stop::bad_input).and_then(|problem| {
                    self.print(&problem.formula, &mut printer)
                        .map_err(|stop| match stop.exit {
                            Exit::BadInput => {
                                Stop::bad_input(format!("{}: {}", problem.name, stop.message))
                            }
                            _ => stop,
                        })
                });
                match printed {
                    // One bad formula does not cost the others.
                    Err(stop) if stop.exit == Exit::BadInput => {
                        printer.flush()?;
                        eprintln!("error: {}", stop.message);
                        exit = stop.exit;
                    }
                    Err(stop) => return Err(stop),
                    // Whoever writes to a pipe may be waiting for the answer.
                    Ok(()) if path.as_os_str() == "-" => printer.flush()?,
                    Ok(()) => {}
                }
            }
        }
        printer.flush().map(|()| exit)
    }

    fn print(&self, formula: &Formula, printer: &mut Printer) -> Result<(), Stop> {
        printer.formula(
            &self
                .chain
                .apply(formula, self.seed)
                .map_err(Stop::bad_input)?,
        )
    }
}
