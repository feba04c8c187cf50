//! A differential fuzzer for provers of intuitionistic propositional logic.

pub mod formula;
mod units;

pub mod check;

pub mod prove;
pub mod transform;

pub mod generate;

mod cli;

#[doc(hidden)]
pub use cli::main as cli_main;
