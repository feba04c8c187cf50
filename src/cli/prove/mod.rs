//! The `prove` command.

#[derive(clap::Args)]
pub(super) struct Args {}

impl Args {
    pub(super) fn run(self) -> super::exit::Ending {
        Err(super::exit::Stop::internal("no prover is built in yet"))
    }
}
