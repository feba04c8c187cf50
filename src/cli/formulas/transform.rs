//! The `transform` command.

use super::notation;
use crate::cli::exit::{Ending, Exit, Stop};
use crate::formula::Formula;
use crate::transform::Chain;

#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    /// Transformers joined by +, as in no-iff+mints, or none; `list` names them all
    chain: Chain,
    /// A formula in the native syntax
    formula: String,
    /// The seed of the random transformers
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    notation: notation::SyntaxArgs,
}

impl Args {
    pub(super) fn run(self) -> Ending {
        let mut printer = self.notation.printer()?;
        let formula: Formula = self.formula.parse().map_err(Stop::bad_input)?;
        printer.formula(
            &self
                .chain
                .apply(&formula, self.seed)
                .map_err(Stop::bad_input)?,
        )?;
        printer.flush().map(|()| Exit::Clean)
    }
}
