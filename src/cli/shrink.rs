//! The `shrink` command.

use super::exit::{Ending, Exit, Stop};
use super::provers::SetupArgs;
use super::signals::Supervision;
use super::{print, say};
use crate::campaign::{DEFAULT_SHRINK_BUDGET, Examiner, Target};
use crate::config::Time;
use crate::formula::Formula;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A formula on which the prover fails
    formula: String,
    /// A prover of the config
    #[arg(long, value_name = "NAME")]
    prover: String,
    /// The time for shrinking
    #[arg(long, alias = "shrink-budget", value_name = "TIME", default_value_t = Time(DEFAULT_SHRINK_BUDGET))]
    budget: Time,
    #[command(flatten)]
    setup: SetupArgs,
}

impl Args {
    pub(super) fn run(self) -> Ending {
        let formula: Formula = self
            .formula
            .parse()
            .map_err(|error| Stop::bad_input(format!("the formula, {error}")))?;
        let setup = self.setup.setup(&self.setup.load()?, &self.prover)?;
        let supervision = Supervision::start()?;
        supervision.listen()?;
        let target = Target::new(setup, &supervision.keeper)?;
        let shrunk = Examiner::new(&target, &supervision.stop).shrink(&formula, self.budget.0)?;
        let finding =
            shrunk.map_err(|reason| Stop::bad_input(format!("nothing to shrink: {reason}")))?;
        say(format!(
            "{}: size {} to size {}",
            finding.label.kind,
            formula.size(),
            finding.features.size
        ));
        print(&format!("{}\n", finding.minimal.formula))?;
        Ok(Exit::Clean)
    }
}
