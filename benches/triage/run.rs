//! Running the real binary on a suspect, and telling which fault is behind a wrong answer.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use proverfuzz::formula::{Formula, Verdict};
use proverfuzz::prove::{Budget, Prover};
use serde_json::Value;
use tempfile::TempDir;
use wait_timeout::ChildExt;

use crate::faults::Fault;
use crate::g4ip::decide;

const BINARY: &str = env!("CARGO_BIN_EXE_proverfuzz");

pub fn causes(formula: &str, faults: &[Fault]) -> Vec<Fault> {
    let formula: Formula = formula.parse().unwrap();
    let right =
        Prover::gold().decide(&formula, &Budget::default()).unwrap() == Some(Verdict::Provable);
    let is_wrong = |faults: &[Fault]| decide(&formula, faults) == Some(!right);
    let without = |fault: &Fault| {
        faults
            .iter()
            .copied()
            .filter(|other| other != fault)
            .collect::<Vec<_>>()
    };
    let candidates = || faults.iter().copied().filter(|_| is_wrong(faults));
    // A fault may only lay another one bare, by making the search go another way.
    let sure: Vec<Fault> = candidates()
        .filter(|fault| !is_wrong(&without(fault)) && is_wrong(&[*fault]))
        .collect();
    if sure.is_empty() {
        candidates().filter(|fault| is_wrong(&[*fault])).collect()
    } else {
        sure
    }
}

pub struct Finding {
    pub is_new: bool,
    /// `minimal`, and then the forms.
    pub formulas: Vec<String>,
}

pub struct Run {
    pub code: i32,
    pub findings: Vec<Finding>,
    pub failures: u64,
    pub triage_seconds: f64,
    pub peak_kb: u64,
}

pub struct Bench(TempDir);

impl Bench {
    pub fn new() -> Bench {
        let folder = tempfile::tempdir().unwrap();
        let planted = Path::new(BINARY).with_file_name("examples").join("planted");
        assert!(
            planted.exists(),
            "run cargo build --release --example planted first"
        );
        let planted = toml::Value::from(planted.to_str().unwrap());
        std::fs::write(
            folder.path().join("planted.toml"),
            format!("[provers.planted]\ncommand = [{planted}, '@faults']"),
        )
        .unwrap();
        Bench(folder)
    }

    pub fn run(&self, faults: &[Fault], out: &str, flags: &str) -> Run {
        let names: Vec<String> = faults.iter().map(|fault| format!("{fault:?}")).collect();
        std::fs::write(self.0.path().join("faults"), names.join(" ")).unwrap();
        self.run_on("planted", out, &format!("--config planted.toml {flags}"))
    }

    pub fn run_on(&self, prover: &str, out: &str, flags: &str) -> Run {
        let (line, started) = (
            format!("run --prover {prover} --jobs 1 --out {out} {flags}"),
            Instant::now(),
        );
        let mut command = Command::new(BINARY);
        command
            .args(line.split_whitespace())
            .current_dir(&self.0)
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let (mut child, mut peak_kb) = (command.spawn().unwrap(), 0);
        let status = loop {
            let status =
                std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            let peak = status.lines().find_map(|line| {
                line.strip_prefix("VmHWM:")?
                    .split_whitespace()
                    .next()?
                    .parse()
                    .ok()
            });
            peak_kb = peak.unwrap_or(peak_kb);
            if let Some(status) = child.wait_timeout(Duration::from_millis(50)).unwrap() {
                break status;
            }
        };
        assert!(matches!(status.code(), Some(0 | 1)), "{line}: {status}");
        let summary: Value = serde_json::from_slice(
            &std::fs::read(self.0.path().join(out).join("summary.json")).unwrap(),
        )
        .unwrap();
        let finding = |finding: &Value| Finding {
            is_new: finding["status"] == "new",
            formulas: [&finding["minimal"]]
                .into_iter()
                .chain(finding["forms"].as_array().unwrap())
                .map(|text| text.as_str().unwrap().to_owned())
                .collect(),
        };
        Run {
            code: status.code().unwrap(),
            findings: summary["findings"]
                .as_array()
                .unwrap()
                .iter()
                .map(finding)
                .collect(),
            failures: summary["provers"][prover]["ends"]["failed"]
                .as_u64()
                .unwrap(),
            triage_seconds: started.elapsed().as_secs_f64()
                - summary["search_seconds"].as_f64().unwrap(),
            peak_kb,
        }
    }

    pub fn wrong_answers(&self, out: &str) -> Vec<String> {
        let rows = csv::Reader::from_path(self.0.path().join(out).join("failures.csv"))
            .unwrap()
            .into_records();
        let wrong = rows
            .map(Result::unwrap)
            .filter(|row| row[1].starts_with("wrong_"));
        wrong.map(|row| row[9].to_owned()).collect()
    }
}
