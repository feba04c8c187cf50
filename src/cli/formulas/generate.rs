//! The `gen` command.

use super::notation;
use crate::cli::exit::{Ending, Exit, Stop};
use crate::generate::Spec;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// NAME:SIZE[,OPTION]..., as in imp:1..6 or random-full:20,count=5; `list` names them all
    spec: Spec,
    /// The seed of a random generator
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print each formula's lambda term on the line after it (taut, random-taut and random-sk)
    #[arg(long)]
    terms: bool,
    #[command(flatten)]
    notation: notation::SyntaxArgs,
}

impl Args {
    pub(super) fn run(self) -> Ending {
        let mut printer = self.notation.printer()?;
        for generated in self.spec.listing(self.seed) {
            let generated = generated.map_err(Stop::bad_input)?;
            let term = self.terms.then(|| {
                generated.term().ok_or_else(|| {
                    Stop::bad_input(format!(
                        "{} has no terms; taut, random-taut and random-sk have",
                        self.spec
                    ))
                })
            });
            let term = term.transpose()?;
            if self.spec.lists_labellings() {
                let labels: Vec<_> = generated
                    .formula
                    .atom_occurrences()
                    .map(|atom| atom.to_string())
                    .collect();
                printer.line(format_args!("[{}]", labels.join(",")))?;
            } else {
                printer.formula(&generated.formula)?;
            }
            if let Some(term) = term {
                printer.line(format_args!("  {term}"))?;
            }
        }
        printer.flush().map(|()| Exit::Clean)
    }
}
