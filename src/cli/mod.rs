//! Arguments in, exit code out.

mod exit;
mod formulas;
mod prove;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Formulas(formulas::Command),
    Prove(prove::Args),
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let ending = match Cli::parse().command {
        Command::Formulas(command) => command.run(),
        Command::Prove(args) => args.run(),
    };
    let exit = ending.unwrap_or_else(|stop| {
        if !stop.message.is_empty() {
            eprintln!("error: {}", stop.message);
        }
        stop.exit
    });
    ExitCode::from(exit as u8)
}
