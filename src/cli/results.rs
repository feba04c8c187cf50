//! The commands that work on results folders: `merge`, `report` and `replay`.

use std::path::{Path, PathBuf};

use super::exit::{Ending, Exit, Stop};
use super::output::print;
use super::provers::SetupArgs;
use super::run;
use super::signals::Supervision;
use crate::config::{self, Config, Kind, Setup};
use crate::judge::Target;
use crate::record::{Finding, Folder, Record, Status, Stored, merge};
use crate::report;
use crate::text::clip;
use crate::triage::{self, Examiner};

#[derive(clap::Args)]
pub(super) struct MergeArgs {
    /// The results folders of all shards
    #[arg(value_name = "DIR", required = true)]
    shards: Vec<PathBuf>,
    /// The folder for the merged results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl MergeArgs {
    pub(super) fn run(self) -> Ending {
        let (mut shards, mut faults) = (Vec::new(), Vec::new());
        for path in &self.shards {
            match Stored::read(path) {
                Ok(stored) => shards.push(stored),
                Err(halt) => faults.push(Stop::from(halt).message),
            }
        }
        shards.sort_by_key(|stored| stored.record.shard.number);
        let named: Vec<(String, &Record)> = shards
            .iter()
            .map(|stored| (stored.path.display().to_string(), &stored.record))
            .collect();
        faults.extend(merge::faults(&named));
        if !faults.is_empty() {
            return Err(Stop::bad_input(format!(
                "cannot merge:\n  {}",
                faults.join("\n  ")
            )));
        }
        let mut whole = merge::merge(&named.iter().map(|(_, record)| *record).collect::<Vec<_>>());
        let mut folder = Folder::create(&self.out)?;
        report::checkpoint(
            &mut folder,
            &Record {
                complete: false,
                ..whole.clone()
            },
        )?;
        for stored in &shards {
            for row in stored.rows()? {
                let row = row?;
                if merge::admit(&mut whole, &row) {
                    folder.append(&row)?;
                }
            }
        }
        report::finish(folder, &whole)?;
        run::conclude(&whole, &self.out)
    }
}

pub(super) fn report(path: &Path) -> Ending {
    report::rebuild(path, &Stored::read(path)?.record)?;
    print(&format!(
        "{}\n{}\n",
        path.join("report.html").display(),
        path.join("junit.xml").display()
    ))?;
    Ok(Exit::Clean)
}

#[derive(clap::Args)]
pub(super) struct FindingArgs {
    /// A results folder, or the folder of one finding
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// A finding's id [default: all that are not fixed]
    finding: Option<String>,
    #[command(flatten)]
    setup: SetupArgs,
}

impl FindingArgs {
    /// Reads the results folder, which may be named by way of a finding's.
    pub(super) fn read(&mut self) -> Result<Stored, Stop> {
        if self.finding.is_none() && self.folder.join("minimal.txt").exists() {
            let folder = self.folder.canonicalize().map_err(Stop::bad_input)?;
            self.finding = folder
                .file_name()
                .map(|id| id.to_string_lossy().into_owned());
            self.folder = folder.ancestors().nth(2).unwrap_or(&folder).to_owned();
        }
        Ok(Stored::read(&self.folder)?)
    }

    pub(super) fn replay(mut self) -> Ending {
        let record = self.read()?.record;
        let findings = self.chosen(&record)?;
        let supervision = Supervision::start()?;
        supervision.listen()?;
        let mut exit = Exit::Clean;
        for finding in findings {
            let target = Target::new(self.prover(&record, &finding.prover)?, &supervision.keeper)?;
            let replayed = triage::replay(&mut Examiner::new(&target, &supervision.stop), finding)?;
            let (repaired, rate) = (replayed.is_fixed(), replayed.rate);
            let state = if repaired { "fixed" } else { "still fails" };
            let formula = replayed
                .form
                .map_or(finding.minimal.formula.clone(), |form| {
                    form.question.formula.to_string()
                });
            let mut line = format!(
                "{state}\t{}\t{}\t{}",
                finding.id,
                replayed.hearing.outcome.answer.as_str(),
                clip(&formula, 400)
            );
            if finding.label.kind == Kind::Flaky || !repaired && rate.tries > 1 {
                line += &format!("\tfailed {} of {} tries", rate.failed, rate.tries);
            }
            print(&(line + "\n"))?;
            exit = if repaired { exit } else { Exit::Findings };
        }
        Ok(exit)
    }

    pub(super) fn chosen<'a>(&self, record: &'a Record) -> Result<Vec<&'a Finding>, Stop> {
        let wanted = |finding: &&Finding| {
            self.finding
                .as_ref()
                .map_or(finding.status != Status::Fixed, |id| *id == finding.id)
        };
        let findings: Vec<&Finding> = record
            .sorted_findings()
            .into_iter()
            .filter(wanted)
            .collect();
        match &self.finding {
            _ if !findings.is_empty() => Ok(findings),
            Some(id) => Err(Stop::bad_input(config::unknown(
                "finding",
                id,
                record.findings.iter().map(|finding| &*finding.id),
            ))),
            None => Err(Stop::bad_input(format!(
                "{} has no open finding",
                self.folder.display()
            ))),
        }
    }

    /// The prover as the run's config describes it today, or else as the run recorded it.
    pub(super) fn prover(&self, record: &Record, name: &str) -> Result<Setup, Stop> {
        let choices = &record.origin.choices;
        let args = SetupArgs {
            timeout: self.setup.timeout.or(choices.timeout),
            memory: self.setup.memory.or(choices.memory),
            ..self.setup.clone()
        };
        if args.config.is_some() {
            return args.setup(&args.load()?, name);
        }
        let config = match &record.origin.config {
            Some(path) => path.exists().then(|| Config::load(Some(path))),
            None => Some(Config::embedded()),
        };
        let config = config.transpose().map_err(Stop::bad_input)?;
        let current = config.and_then(|config| config.setup(name, config.prover(name).ok()?).ok());
        let setup = current.or_else(|| record.setup_of(name).map(|tested| tested.setup.clone()));
        setup.map(|setup| args.limited(setup)).ok_or_else(|| {
            Stop::bad_input(format!(
                "prover {name} is not known; name its config with --config"
            ))
        })
    }
}
