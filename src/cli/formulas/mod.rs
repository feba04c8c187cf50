//! The commands that make and rewrite formulas.

mod count;
mod generate;
mod list;
mod notation;
mod transform;

use super::exit::Ending;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Print the formulas of a generator, one a line
    Gen(generate::Args),
    /// Count the formulas of a generator, and its theorems, by enumeration
    Count(count::Args),
    /// Rewrite formulas in a way that keeps their verdict
    Transform(transform::Args),
    /// Explain every generator, option, transformer and built-in prover in a line
    List,
}

impl Command {
    pub(super) fn run(self) -> Ending {
        match self {
            Command::Gen(args) => args.run(),
            Command::Count(args) => args.run(),
            Command::Transform(args) => args.run(),
            Command::List => list::run(),
        }
    }
}
