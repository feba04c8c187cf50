//! The `shrink` command.

use std::path::{Path, PathBuf};

use super::argument::formula_argument;
use super::exit::{Ending, Exit, Stop};
use super::output::{print, say};
use super::provers::SetupArgs;
use super::signals::Supervision;
use crate::campaign::DEFAULT_SHRINK_BUDGET;
use crate::config::Time;
use crate::formula::{Formula, input};
use crate::judge::Target;
use crate::triage::{self, Examiner};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A formula on which the prover fails
    #[arg(required_unless_present = "input", conflicts_with = "input")]
    formula: Option<String>,
    /// A file with that one formula, a TPTP problem, or - for standard input
    #[arg(long, value_name = "PATH")]
    input: Option<PathBuf>,
    /// A prover of the config
    #[arg(long, value_name = "NAME")]
    prover: String,
    /// The time for shrinking
    #[arg(long, alias = "shrink-budget", value_name = "TIME", default_value_t = Time(DEFAULT_SHRINK_BUDGET))]
    budget: Time,
    #[command(flatten)]
    setup: SetupArgs,
}

fn only_formula(path: &Path) -> Result<Formula, Stop> {
    let mut problems = input::read(path).map(|problem| problem.map_err(Stop::bad_input));
    match (problems.next().transpose()?, problems.next()) {
        (Some(problem), None) => Ok(problem.formula),
        _ => Err(Stop::bad_input(format!(
            "{} must hold exactly one formula; `run --input` tests and shrinks many",
            path.display()
        ))),
    }
}

impl Args {
    pub(super) fn run(self) -> Ending {
        let formula = match &self.input {
            Some(path) => only_formula(path)?,
            None => formula_argument(self.formula.as_deref().unwrap_or_default())?,
        };
        let setup = self.setup.setup(&self.setup.load()?, &self.prover)?;
        let supervision = Supervision::start()?;
        supervision.listen()?;
        let target = Target::new(setup, &supervision.keeper)?;
        let shrunk = triage::shrink_one(
            &mut Examiner::new(&target, &supervision.stop),
            &formula,
            self.budget.0,
        )?;
        let finding =
            shrunk.map_err(|reason| Stop::bad_input(format!("nothing to shrink: {reason}")))?;
        say(format!(
            "{}: size {} to size {}",
            finding.label.kind,
            formula.size(),
            finding.size
        ));
        if finding.out_of_time {
            say("shrinking ran out of time; a longer --budget may give a smaller formula");
        }
        print(&format!("{}\n", finding.minimal.formula))?;
        Ok(Exit::Clean)
    }
}
