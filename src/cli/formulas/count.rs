//! The `count` command.

use std::io::{self, Write};
use std::num::NonZero;
use std::time::Duration;

use crate::cli::exit::{Ending, Exit, Stop};
use crate::generate::{CountError, Spec};
use crate::prove::{Budget, Prover};
use crate::units::parse_time;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// NAME:SIZE[,OPTION]..., as in imp:0..7; `list` names them all
    spec: Spec,
    /// Also count the formulas that this built-in prover proves
    #[arg(long, value_name = "PROVER")]
    with: Option<String>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// The seed of a random generator
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The prover's time for each formula
    #[arg(long, value_name = "TIME", default_value = "10s", value_parser = parse_time)]
    timeout: Duration,
}

impl Args {
    pub(super) fn run(self) -> Ending {
        let prover = self
            .with
            .map(|name| name.parse::<Prover>())
            .transpose()
            .map_err(Stop::bad_input)?;
        if prover.is_some() && self.spec.lists_labellings() {
            return Err(Stop::bad_input(format!(
                "a labelling is not a formula; to prove its clauses, count {},expand",
                self.spec
            )));
        }
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let jobs = self.jobs.map_or_else(cores, usize::from);
        let budget = Budget::default().with_time(Some(self.timeout));
        for (size, spec) in self.spec.by_size() {
            let tally = spec
                .count(self.seed, prover.as_ref(), &budget, jobs)
                .map_err(|error| match error {
                    CountError::Thread(_) => Stop::internal(error),
                    _ => Stop::bad_input(error),
                })?;
            let provable = prover
                .as_ref()
                .map(|_| format!("\t{}", tally.provable))
                .unwrap_or_default();
            writeln!(io::stdout(), "{size}\t{}{provable}", tally.formulas).map_err(Stop::output)?;
            if tally.undecided > 0 {
                eprintln!(
                    "warning: size {size}: the prover ran out of time or memory on {} formulas, which are not counted as provable",
                    tally.undecided
                );
            }
        }
        Ok(Exit::Clean)
    }
}
