//! The `submit` command: a campaign as a Slurm job array, with a merge job after it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::choices::{self, CampaignArgs};
use super::exit::{Ending, Exit, Stop};
use super::print;
use super::signals::Supervision;
use crate::record::{Folder, Origin, Shard};
use crate::report::quoted;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    campaign: CampaignArgs,
    /// The number of tasks in the array, one shard each
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    shards: u32,
    /// The CPUs of each task
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: u16,
    /// A folder that all nodes see; the merged results go to DIR/merged [default: results/<time>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// An option for sbatch, for both jobs: --sbatch=--partition=long
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// Write the two job scripts, and submit nothing
    #[arg(long)]
    dry_run: bool,
}

impl Args {
    pub(super) fn run(self) -> Ending {
        if !self.dry_run && which::which("sbatch").is_err() {
            return Err(Stop::bad_input(
                "sbatch is not on the PATH; submit from a Slurm login node, or use run --shard and merge",
            ));
        }
        // A mistake is cheaper to hear of here than from every task.
        let origin = self
            .campaign
            .prepare(
                Origin::default(),
                None,
                Shard::WHOLE,
                1,
                &Supervision::start()?.keeper,
            )?
            .origin;
        if origin
            .choices
            .inputs
            .iter()
            .any(|path| !path.is_file() && !path.is_dir())
        {
            return Err(Stop::bad_input(
                "tasks cannot read a pipe; save the formulas to a file that all nodes see",
            ));
        }
        let out = self.out.clone().map_or_else(Folder::default_path, Ok)?;
        if fs::read_dir(&out).is_ok_and(|mut entries| entries.next().is_some()) {
            return Err(Stop::bad_input(format!(
                "{} is not empty; name a new folder with --out",
                out.display()
            )));
        }
        let written = std::path::absolute(&out)
            .and_then(|out| self.write_scripts(&origin, &out).map(|()| out));
        let out = written.map_err(|error| {
            Stop::bad_input(format!("cannot write to {}: {error}", out.display()))
        })?;
        if self.dry_run {
            print(&format!(
                "Wrote task.sh and merge.sh to {}\n",
                out.display()
            ))?;
            return Ok(Exit::Clean);
        }
        let options = [
            format!("--array=0-{}", self.shards - 1),
            format!("--cpus-per-task={}", self.jobs),
            "--requeue".to_owned(),
        ];
        let array = self.sbatch(&out, "task", "task-%a.log", &options)?;
        // A task with findings exits 1, so the merge must follow any end.
        let merge = self.sbatch(
            &out,
            "merge",
            "merge.log",
            &[format!("--dependency=afterany:{array}")],
        );
        let merge = merge.map_err(|stop| {
            Stop::bad_input(format!(
                "{}\nArray {array} is submitted; after it, run merge.sh in {}",
                stop.message,
                out.display()
            ))
        })?;
        print(&format!(
            "Submitted array {array} and merge job {merge}. The results will be in {}\n",
            out.join("merged").display()
        ))?;
        Ok(Exit::Clean)
    }

    fn write_scripts(&self, origin: &Origin, out: &Path) -> std::io::Result<()> {
        let word = |path: &Path| quoted(&path.to_string_lossy());
        let (program, shards) = (word(&std::env::current_exe()?), word(&out.join("shards")));
        let start = format!(
            "#!/bin/sh\ncd {} || exit 2\n",
            word(&std::env::current_dir()?)
        );
        let flags: Vec<String> = choices::flags(origin)
            .iter()
            .map(|flag| quoted(flag))
            .collect();
        let (flags, jobs, count) = (flags.join(" "), self.jobs, self.shards);
        let task = format!(
            "{start}# Resuming an empty folder starts the run, so a requeued task goes on where it was.\n\
             mkdir -p {shards}/\"$SLURM_ARRAY_TASK_ID\"\n\
             exec {program} run {flags} --jobs {jobs} --shard \"$SLURM_ARRAY_TASK_ID/{count}\" --resume --out {shards}/\"$SLURM_ARRAY_TASK_ID\"\n"
        );
        fs::create_dir_all(out.join("shards"))?;
        fs::write(out.join("task.sh"), task)?;
        fs::write(
            out.join("merge.sh"),
            format!(
                "{start}exec {program} merge {shards}/* --out {}\n",
                word(&out.join("merged"))
            ),
        )
    }

    /// Submits a script, and gives the job's id.
    fn sbatch(
        &self,
        out: &Path,
        script: &str,
        log: &str,
        options: &[String],
    ) -> Result<String, Stop> {
        // Logs are named from the job's folder, as Slurm would read patterns into a full path.
        let fixed = [
            "--parsable".to_owned(),
            format!("--job-name=proverfuzz-{script}"),
            format!("--output={log}"),
            "--open-mode=append".to_owned(),
        ];
        let mut command = Command::new("sbatch");
        command
            .args(fixed)
            .args(&self.sbatch)
            .args(options)
            .arg(format!("{script}.sh"))
            .current_dir(out)
            .stdin(Stdio::null());
        let output = command
            .output()
            .map_err(|error| Stop::bad_input(format!("cannot run sbatch: {error}")))?;
        let printed = String::from_utf8_lossy(&output.stdout);
        let id = printed
            .lines()
            .last()
            .and_then(|line| line.split(';').next())
            .map(str::trim);
        match id.filter(|id| output.status.success() && id.parse::<u64>().is_ok()) {
            Some(id) => Ok(id.to_owned()),
            None => Err(Stop::bad_input(format!(
                "sbatch refused the {script} job: {}",
                String::from_utf8_lossy(&output.stderr).trim_end()
            ))),
        }
    }
}
