//! The `doctor` command.

mod check_up;

use super::exit::{Ending, Exit, Stop};
use super::print;
use super::provers::SetupArgs;
use super::signals::Supervision;
use crate::config::Setup;
use crate::halt::Halt;
use crate::judge::Target;
use crate::triage::Examiner;
use check_up::{CheckUp, Health, Probe, check_up};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A prover of the config [default: every real one that is installed]
    #[arg(long = "prover", value_name = "NAME")]
    provers: Vec<String>,
    #[command(flatten)]
    setup: SetupArgs,
}

impl Args {
    pub(super) fn run(self) -> Ending {
        let setups = self.setup.select(&self.setup.load()?, &self.provers)?;
        let supervision = Supervision::start()?;
        supervision.listen()?;
        let mut worst = Health::Sound;
        for setup in setups {
            worst = worst.max(examine(setup, &supervision)?);
        }
        Ok(match worst {
            Health::BrokenAdapter => Exit::BadInput,
            Health::BrokenProver => Exit::Findings,
            _ => Exit::Clean,
        })
    }
}

fn examine(setup: Setup, supervision: &Supervision) -> Result<Health, Stop> {
    let name = setup.name.clone();
    let target = Target::new(setup, &supervision.keeper)?;
    print(&format!("{name} (version: {})\n", target.launch.version()))?;
    let CheckUp { probes, advice } = match check_up(&mut Examiner::new(&target, &supervision.stop))
    {
        Err(Halt::BadInput(message)) => CheckUp {
            probes: vec![Probe {
                subject: "set-up",
                remark: Some(message),
                health: Health::BrokenAdapter,
            }],
            advice: None,
        },
        other => other?,
    };
    for Probe {
        subject,
        remark,
        health,
    } in &probes
    {
        let mark = match health {
            Health::Sound => "ok",
            Health::NotTried => "not tried",
            Health::FaultyAsExpected => "expected",
            Health::BrokenProver | Health::BrokenAdapter => "FAILED",
        };
        let remark = remark
            .as_deref()
            .unwrap_or_default()
            .replace('\n', &format!("\n{:28}", ""));
        print(&format!(
            "{}\n",
            format!("  {mark:<10} {subject:<15}{remark}").trim_end()
        ))?;
    }
    let health = probes
        .iter()
        .map(|probe| probe.health)
        .max()
        .unwrap_or(Health::Sound);
    let diagnosis = match health {
        Health::BrokenAdapter => {
            "the adapter is broken: mend its entry in the config before you trust a run"
        }
        Health::BrokenProver => {
            "the adapter works, and the prover is wrong or slow on the formulas above"
        }
        Health::FaultyAsExpected => {
            "the adapter works, and the prover fails only as its entry expects"
        }
        Health::Sound | Health::NotTried => "the adapter works, and the prover passed",
    };
    let advice = advice.map_or(String::new(), |advice| format!("hint: {advice}\n"));
    print(&format!("{name}: {diagnosis}\n{advice}\n"))?;
    Ok(health)
}
