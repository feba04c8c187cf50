//! Generators and provers beside the Prolog of Tarau's paper, on one core.
//!
//! `cargo bench --bench paper [-- WORD...]` runs the rows whose command holds one of the words,
//! and by default all but `count imp:9`. The Prolog is loaded from the folder above
//! `$PROVERFUZZ_THIRD_PARTY`; without it only our side is timed.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, io};

use proverfuzz::generate::Spec;
use wait_timeout::ChildExt;

struct Row {
    ours: &'static str,
    /// How many formulas or counts our command makes. Times are given for one.
    units: u32,
    /// A goal that binds `N` to the number of units that it made, and `Last` to what our output
    /// must end in.
    theirs: Option<&'static str>,
}

const ROWS: &[Row] = &[
    Row {
        ours: "count imp:7 --with hprove --jobs 1",
        units: 1,
        theirs: Some("N=1, aggregate_all(count, (allImpFormulas(7,T), hprove(T)), Last)"),
    },
    Row {
        ours: "count taut:15 --with hprove --jobs 1",
        units: 1,
        theirs: Some("N=1, aggregate_all(count, (implTaut(15,T), hprove(T)), Last)"),
    },
    Row {
        ours: "gen random-imp:1000,count=1",
        units: 1,
        theirs: Some("N=1, ranImpFormula(1,1000,_)"),
    },
    Row {
        ours: "gen random-imp:1000,count=2000",
        units: 2000,
        theirs: None,
    },
    Row {
        ours: "gen random-imp:1000000,count=1",
        units: 1,
        theirs: None,
    },
    // Their sampler often gives up. Counting each of its tries as a formula errs in its favour.
    Row {
        ours: "gen random-taut:60,min-type=30,count=20",
        units: 20,
        theirs: Some("N=2, forall(between(1,N,S), ignore(ranTNF(S,60,_)))"),
    },
    Row {
        ours: "gen random-sk:60,min-type=40,count=20",
        units: 20,
        theirs: Some("N=6, forall(between(1,N,S), ranSK(S,60,40,_))"),
    },
    Row {
        ours: "gen random-proof:300,count=2000",
        units: 2000,
        theirs: None,
    },
    Row {
        ours: "gen random-classical:50,count=2000",
        units: 2000,
        theirs: None,
    },
    Row {
        ours: LONG,
        units: 1,
        theirs: None,
    },
];

const LONG: &str = "count imp:9 --with hprove --jobs 2";

/// The seconds that a command takes, and what it prints. One core's work shows as wall time,
/// which is never less than its CPU time, so a ratio cannot flatter us.
fn time_ours(line: &str) -> (f64, String) {
    let started = Instant::now();
    let output = Command::new(env!("CARGO_BIN_EXE_proverfuzz"))
        .args(line.split(' '))
        .output()
        .expect("the binary starts");
    let seconds = started.elapsed().as_secs_f64();
    assert!(
        output.status.success(),
        "{line}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    (
        seconds,
        String::from_utf8_lossy(&output.stdout).into_owned(),
    )
}

/// The CPU seconds for one unit, loading apart, and the value of `Last` if the goal gives one.
fn time_theirs(folder: &Path, goal: &str) -> Option<(f64, Option<u64>)> {
    let timed = format!(
        "statistics(cputime,T0), {goal}, statistics(cputime,T1), Each is (T1-T0)/N, format('~n~f ~w~n', [Each,Last])"
    );
    let mut child = Command::new("swipl")
        .args(["-q", "-g", &timed, "-t", "halt", "tp.pro"])
        .current_dir(folder)
        .stdin(std::process::Stdio::null())
        .stdout(std::process::Stdio::piped())
        .stderr(std::process::Stdio::null())
        .spawn()
        .ok()?;
    if child
        .wait_timeout(std::time::Duration::from_secs(300))
        .ok()?
        .is_none()
    {
        child.kill().ok()?;
    }
    let output = String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?;
    let (seconds, last) = output.lines().last()?.split_once(' ')?;
    Some((seconds.parse().ok()?, last.parse().ok()))
}

/// The milliseconds to the first large formula in this process, without the start of a process.
fn cold_start() -> f64 {
    let started = Instant::now();
    let spec: Spec = "random-imp:1000".parse().expect("it is a spec");
    let first = spec
        .stream(0)
        .next()
        .and_then(Result::ok)
        .expect("it has formulas");
    std::hint::black_box(first.formula().to_string());
    1000.0 * started.elapsed().as_secs_f64()
}

fn main() -> io::Result<()> {
    let words: Vec<String> = env::args()
        .skip(1)
        .filter(|word| !word.starts_with("--"))
        .collect();
    let prolog =
        env::var_os("PROVERFUZZ_THIRD_PARTY").map(|folder| PathBuf::from(folder).join(".."));
    if prolog.is_none() {
        eprintln!("PROVERFUZZ_THIRD_PARTY is not set, so the paper's Prolog is left out");
    }
    let mut out = io::stdout();
    writeln!(
        out,
        "the first random-imp:1000 through the library: {:.3} ms\n",
        cold_start()
    )?;
    writeln!(
        out,
        "{:<42} {:>12} {:>12} {:>7}  count",
        "command", "ours (ms)", "Prolog (ms)", "ratio"
    )?;
    for row in ROWS {
        let asked = words.iter().any(|word| row.ours.contains(word));
        if !asked && (!words.is_empty() || row.ours == LONG) {
            continue;
        }
        let mut runs: Vec<_> = (0..if row.ours == LONG { 1 } else { 3 })
            .map(|_| time_ours(row.ours))
            .collect();
        runs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (seconds, printed) = &runs[runs.len() / 2];
        let ours = 1000.0 * seconds / f64::from(row.units);
        let count = printed
            .trim_end()
            .rsplit_once('\t')
            .map_or("", |(_, last)| last);
        let (mut theirs, mut ratio) = ("-".to_owned(), "-".to_owned());
        if let Some((folder, goal)) = prolog.as_ref().zip(row.theirs) {
            let (seconds, last) = time_theirs(folder, goal)
                .ok_or_else(|| io::Error::other(format!("swipl did not finish {goal}")))?;
            assert!(
                last.is_none_or(|last| last.to_string() == count),
                "Prolog counts {last:?}, we count {count}"
            );
            (theirs, ratio) = (
                format!("{:.0}", 1000.0 * seconds),
                format!("{:.0}", 1000.0 * seconds / ours),
            );
        }
        writeln!(
            out,
            "{:<42} {ours:>12.3} {theirs:>12} {ratio:>7}  {count}",
            row.ours
        )?;
    }
    Ok(())
}
