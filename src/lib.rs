//! A differential fuzzer for provers of intuitionistic propositional logic.

mod digest;
mod locks;
mod units;

pub mod formula;

pub mod check;

pub mod prove;
pub mod transform;

pub mod generate;

mod config;
mod suspect;

mod shrink;

mod campaign;

mod report;

mod cli;

#[doc(hidden)]
pub use cli::main as cli_main;
