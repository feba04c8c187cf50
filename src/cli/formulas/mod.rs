//! The commands that make and rewrite formulas.

#[derive(clap::Subcommand)]
pub(super) enum Command {}

impl Command {
    pub(super) fn run(self) -> super::exit::Ending {
        match self {}
    }
}
