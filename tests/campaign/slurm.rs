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
