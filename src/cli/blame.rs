//! The `blame` command.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use super::exit::{Ending, Exit, Stop};
use super::output::{print, say};
use super::results::FindingArgs;
use super::signals::Supervision;
use crate::blame::{self, Task};
use crate::config::{Setup, Time};
use crate::halt::Halt;
use crate::record::{Blame, Finding, Stored};
use crate::report::{self, ProgressView};

/// With less than this each, it is better to blame fewer findings.
const FAIR_SHARE: Duration = Duration::from_secs(30);
const TOO_LITTLE: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    findings: FindingArgs,
    /// The wall time for all findings together. Blame ends sooner if it has nothing left to try
    #[arg(long, value_name = "TIME", default_value = "60s")]
    budget: Time,
}

impl Args {
    pub(super) fn run(mut self) -> Ending {
        let started = Instant::now();
        let stored = self.findings.read()?;
        let (mut due, mut refusals) = (Vec::new(), Vec::new());
        for finding in self.findings.chosen(&stored.record)? {
            let setup = self.findings.prover(&stored.record, &finding.prover)?;
            match blame::check(&setup, finding.label.kind) {
                Ok(()) => due.push((finding, setup)),
                Err(halt) => refusals.push(refusal(finding, halt)?),
            }
        }
        let supervision = Supervision::start()?;
        supervision.listen()?;
        let (mut blamed, count) = (0, due.len());
        for (place, (finding, setup)) in due.into_iter().enumerate() {
            let left = self.budget.0.saturating_sub(started.elapsed());
            if place > 0 && left < TOO_LITTLE {
                refusals.push(format!(
                    "the budget left no time for {}; name it to blame it",
                    finding.id
                ));
                continue;
            }
            let budget = (left / (count - place) as u32).max(FAIR_SHARE).min(left);
            match blame_one(&stored, finding, setup, budget, &supervision) {
                Ok(blame) => {
                    let text = report::blamed(&blame, finding, &finding.folder(&stored.path));
                    print(&format!("{}{text}", if blamed > 0 { "\n" } else { "" }))?;
                    blamed += 1;
                    if blame.interrupted {
                        return Err(Halt::Interrupted.into());
                    }
                }
                Err(halt) => refusals.push(refusal(finding, halt)?),
            }
        }
        if blamed == 0 {
            return Err(Stop::bad_input(refusals.join("\n")));
        }
        refusals
            .iter()
            .for_each(|why| say(format!("warning: {why}")));
        print(&format!(
            "Report: {}\n",
            stored.path.join("report.html").display()
        ))?;
        Ok(Exit::Clean)
    }
}

/// One finding that cannot be blamed does not cost the others.
fn refusal(finding: &Finding, halt: Halt) -> Result<String, Halt> {
    match halt {
        Halt::BadInput(cause) => Ok(format!("{} cannot be blamed: {cause}", finding.id)),
        other => Err(other),
    }
}

fn blame_one(
    stored: &Stored,
    finding: &Finding,
    setup: Setup,
    budget: Duration,
    supervision: &Supervision,
) -> Result<Blame, Halt> {
    let (started, view) = (Instant::now(), RefCell::new(ProgressView::new()));
    let progress = |line| {
        let done = started.elapsed().div_duration_f64(budget);
        view.borrow_mut().tell(done, line);
    };
    let task = Task {
        setup,
        kind: finding.label.kind,
        failures: blame::failures(stored, finding)?,
        seed: !stored.record.description.seed,
        budget: budget.saturating_sub(started.elapsed()),
    };
    let (blame, patch) = blame::blame(task, &supervision.keeper, &supervision.stop, &progress)?;
    blame.write(&stored.path, finding, patch.as_deref())?;
    report::refresh(&stored.path, &stored.record)?;
    Ok(blame)
}
