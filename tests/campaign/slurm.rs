//! Campaigns as job arrays.

use crate::common::{Sandbox, eventually};
use crate::{sandbox, shell};

const SUBMIT: &str = "submit --prover classical --gen imp:6 --no-shrink --shards 4 --out array";

fn assert_merged(sandbox: &Sandbox) {
    let summary = sandbox.summary("array/merged");
    assert_eq!(summary["provers"]["classical"]["tested"], 115_764);
    assert_eq!(sandbox.rows("array/merged").len(), 1098);
    assert!(
        sandbox
            .read("array/merged/report.html")
            .contains("proves a non-theorem")
    );
}

#[test]
fn the_job_scripts_run_resume_and_merge() {
    let sandbox = sandbox("");
    sandbox.line(&format!("{SUBMIT} --dry-run")).exits(0);
    let tasks = |numbers: &str| {
        shell(
            &sandbox,
            &format!(
                "cd array; for n in {numbers}; do SLURM_ARRAY_TASK_ID=$n sh task.sh; done; sh merge.sh"
            ),
        )
    };
    tasks("0 1 3").exits(2).says("shard 2/4 is missing");
    tasks("1 2").exits(1);
    assert_merged(&sandbox);
}

#[test]
#[ignore = "needs a running Slurm"]
fn slurm_array_with_a_requeued_task_yields_the_merged_report() {
    let sandbox = sandbox("");
    // The first task waits at a gate, so that it is surely running when it is requeued.
    let gate = r#"["sh", "-c", 'until [ "$SLURM_ARRAY_TASK_ID$SLURM_RESTART_COUNT" != 0 ]; do sleep 0.1; done; exec "$0" serve classical', "{self}"]"#;
    sandbox.write(
        "provers.toml",
        format!("[provers.classical]\ncommand = {gate}\nstartup_timeout = '5m'"),
    );
    let submitted = sandbox.line(SUBMIT).exits(0).stdout;
    let array = submitted.split(' ').nth(2).unwrap();
    eventually("the first task runs", || {
        sandbox.path("array/shards/0/summary.json").exists()
    });
    shell(&sandbox, &format!("scontrol requeue {array}_0")).exits(0);
    eventually("it is interrupted", || {
        sandbox.path("array/shards/0/report.html").exists()
    });
    // Slurm holds a requeued job back for two minutes, unless it is told otherwise.
    eventually("it starts again", || {
        shell(
            &sandbox,
            &format!("scontrol update JobId={array}_0 StartTime=now; sleep 1"),
        );
        sandbox.summary("array/shards/0")["complete"] == true
    });
    eventually("the merge ends", || {
        std::fs::read_to_string(sandbox.path("array/merge.log"))
            .is_ok_and(|log| log.contains("Report:"))
    });
    assert!(sandbox.read("array/task-0.log").contains("Interrupted"));
    assert_merged(&sandbox);
}

#[test]
fn what_would_misfire_is_refused_before_anything_is_written() {
    let sandbox = sandbox("");
    for (option, cause) in [
        ("--array=0-2%1", "--shards sets the array"),
        ("--arr=3", "--shards sets the array"),
        ("-a0-2", "--shards sets the array"),
        ("--wait", "before the array ends"),
        ("-HW", "before the array ends"),
        ("--test-only", "--dry-run"),
    ] {
        let line = format!("{SUBMIT} --dry-run --sbatch={option}");
        sandbox.line(&line).exits(2).says(cause);
    }
    for folder in ["100%", r"a\b"] {
        let line = format!("{SUBMIT}{folder} --dry-run");
        sandbox.line(&line).exits(2).says("cannot write logs");
    }
    assert_eq!(shell(&sandbox, "ls -d array*").stdout, "");
    let harmless = "--sbatch=--wait-all-nodes=1 --sbatch=-pWest --sbatch=--mem-per-cpu=3G";
    sandbox
        .line(&format!("{SUBMIT} --dry-run {harmless}"))
        .exits(0);
    let script = sandbox.read("array/task.sh");
    assert!(
        script.contains("#SBATCH -pWest\n") && !script.contains("--mem="),
        "{script}"
    );
}

#[test]
#[ignore = "needs a running Slurm"]
fn slurm_array_that_is_refused_can_be_tried_again_and_its_script_keeps_the_resources() {
    let sandbox = sandbox("");
    let submit = |shards: &str, memory: &str| {
        let fixed =
            "submit --prover classical --gen imp:3 --jobs 2 --out array --sbatch=--begin=now+1hour";
        let mut args: Vec<&str> = fixed.split(' ').collect();
        args.extend(["--shards", shards, "--memory", memory, "--sbatch=--time=7"]);
        args.push(r#"--sbatch=--comment=it's a "test" #1 \ $HOME"#);
        sandbox.run(&args)
    };
    submit("1002", "1G").exits(2).says("MaxArraySize");
    submit("2", "1G").exits(0);
    shell(
        &sandbox,
        "cd array; scontrol show job $(sbatch --parsable --array=1 task.sh)",
    )
    .exits(0)
    .says("ArrayTaskId=1 ")
    .says("CPUs/Task=2")
    .says("MinMemoryNode=3.50G")
    .says("TimeLimit=00:07:00")
    .says(r#"Comment=it's a "test" #1 \ $HOME"#);
    std::fs::remove_dir_all(sandbox.path("array")).unwrap();
    submit("2", "100G").exits(0).says("Slurm refused --mem=");
}
