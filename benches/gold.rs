//! Gold beside intuitRGC, or else intuitR, whichever is on `PATH`, and beside `hprove`.
//!
//! `cargo bench --bench gold` takes large generated problems. `cargo bench --bench gold --
//! [--every N] FOLDER...` takes the TPTP files under each folder, or every Nth of them. Each
//! prover gets one process for each problem, one at a time, so both pay for starting and reading.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use proverfuzz::formula::Verdict;
use tempfile::NamedTempFile;
use wait_timeout::ChildExt;

const BINARY: &str = env!("CARGO_BIN_EXE_proverfuzz");
const LIMIT: Duration = Duration::from_secs(5);

/// Each is a SPEC and the hardening for its formulas.
const GENERATED: &[(&str, &str)] = &[
    ("family:40,name=de-bruijn", "none"),
    ("family:300,name=de-bruijn-invalid", "none"),
    ("family:40,name=pigeonhole", "none"),
    ("family:40,name=pigeonhole-invalid", "none"),
    ("family:200,name=contractions", "none"),
    ("family:200,name=contractions-invalid", "none"),
    ("family:5000,name=schwichtenberg", "none"),
    ("family:5000,name=schwichtenberg-invalid", "none"),
    ("family:1000,name=korn-kreitz", "none"),
    ("family:100,name=korn-kreitz-invalid", "none"),
    ("family:200,name=equivalences", "none"),
    ("family:60,name=equivalences-invalid", "none"),
    (
        "random-full:100,count=20,balanced,atoms=4",
        "mints-shuffled",
    ),
    ("random-imp:1000,count=3", "mints-shuffled"),
    ("random-full:200000,count=1,atoms=5000", "none"),
];

/// What a command printed and how long it took, if it ended within the limit.
fn timed(command: &mut Command, limit: Duration) -> Option<(String, f64)> {
    let output = NamedTempFile::new().unwrap();
    command
        .stdout(output.reopen().unwrap())
        .stderr(Stdio::null());
    let started = Instant::now();
    let mut child = command.spawn().unwrap();
    if child.wait_timeout(limit).unwrap().is_none() {
        child.kill().unwrap();
        child.wait().unwrap();
        return None;
    }
    let seconds = started.elapsed().as_secs_f64();
    Some((fs::read_to_string(output).unwrap(), seconds))
}

/// A verdict and its time, given the words by which the prover states either verdict.
fn solve(command: &mut Command, yes: &str, no: &str) -> Option<(Verdict, f64)> {
    let (output, seconds) = timed(command, LIMIT)?;
    let verdict = [(no, Verdict::Unprovable), (yes, Verdict::Provable)]
        .into_iter()
        .find(|(words, _)| output.contains(words))?;
    Some((verdict.1, seconds))
}

fn compare(title: &str, files: &[PathBuf], peer: Option<&str>) {
    let (mut solved, mut peer_solved, mut both) = (0, 0, 0);
    let (mut all_seconds, mut seconds, mut peer_seconds) = (0.0, 0.0, 0.0);
    for file in files {
        let mut gold = Command::new(BINARY);
        gold.args(["prove", "--jobs", "1", "--input"]).arg(file);
        let ours = solve(&mut gold, "provable\t", "unprovable\t");
        let theirs = peer.and_then(|peer| {
            solve(
                Command::new(peer).arg(file),
                "RESULT: Valid",
                "RESULT: CounterSatisfiable",
            )
        });
        solved += usize::from(ours.is_some());
        peer_solved += usize::from(theirs.is_some());
        all_seconds += ours.map_or(0.0, |(_, seconds)| seconds);
        if let (Some(ours), Some(theirs)) = (ours, theirs) {
            assert_eq!(
                ours.0,
                theirs.0,
                "the verdicts differ on {}",
                file.display()
            );
            both += 1;
            seconds += ours.1;
            peer_seconds += theirs.1;
        }
    }
    let shared = match both {
        0 => "– | – | –".to_owned(),
        _ => format!(
            "{seconds:.3} | {peer_seconds:.3} | {:.2}",
            seconds / peer_seconds
        ),
    };
    let count = files.len();
    println!("| {title} | {count} | {solved} | {all_seconds:.3} | {peer_solved} | {shared} |");
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path.to_owned()];
    }
    let entries = fs::read_dir(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.iter().flat_map(|path| files_under(path)).collect()
}

/// Writes each formula of a SPEC, hardened, to a TPTP file of its own.
fn generate(spec: &str, chain: &str, folder: &Path) -> Vec<PathBuf> {
    let source = folder.join("source");
    let mut generator = Command::new(BINARY);
    generator
        .args(["gen", spec])
        .stdout(File::create(&source).unwrap());
    assert!(generator.status().unwrap().success());
    let mut transform = Command::new(BINARY);
    transform
        .args(["transform", chain, "--syntax", "tptp", "--input"])
        .arg(source);
    let output = transform.stderr(Stdio::inherit()).output().unwrap();
    assert!(output.status.success());
    let problems = String::from_utf8(output.stdout).unwrap();
    let write = |(number, problem)| {
        let file = folder.join(format!("{number}.p"));
        fs::write(&file, format!("{problem}\n")).unwrap();
        file
    };
    problems.lines().enumerate().map(write).collect()
}

fn beside_hprove() {
    let mut best = [f64::MAX; 2];
    for _ in 0..5 {
        for (prover, best) in ["gold", "hprove"].into_iter().zip(&mut best) {
            let mut count = Command::new(BINARY);
            count.args(["count", "imp:7", "--jobs", "1", "--with", prover]);
            let (output, seconds) = timed(&mut count, 12 * LIMIT).unwrap();
            assert!(output.ends_with("\t391379\n"), "{output}");
            *best = best.min(seconds);
        }
    }
    let [gold, hprove] = best;
    let ratio = gold / hprove;
    println!("\ncount imp:7, best of 5: gold {gold:.3} s, hprove {hprove:.3} s, ratio {ratio:.2}");
}

fn main() {
    let mut folders: Vec<String> = std::env::args()
        .skip(1)
        .filter(|it| it != "--bench")
        .collect();
    let mut every = 1;
    if let [flag, number, ..] = &folders[..]
        && flag == "--every"
    {
        every = number.parse().expect("--every takes a number");
        folders.drain(..2);
    }
    let peer = ["intuitRGC", "intuitR"]
        .into_iter()
        .find(|it| which::which(it).is_ok());
    println!(
        "Peer: {}. Times are seconds.\n",
        peer.unwrap_or("none on PATH")
    );
    println!(
        "| Problems | Count | Gold solves | in | Peer solves | Where both do: gold | peer | Ratio |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for folder in &folders {
        let files = files_under(Path::new(folder)).into_iter().step_by(every);
        compare(folder, &files.collect::<Vec<_>>(), peer);
    }
    if folders.is_empty() {
        let folder = tempfile::tempdir().unwrap();
        for (spec, chain) in GENERATED {
            let files = generate(spec, chain, folder.path());
            let bytes: u64 = files.iter().map(|it| it.metadata().unwrap().len()).sum();
            let hardened = if *chain == "none" { "" } else { ", hardened" };
            compare(
                &format!("`{spec}`{hardened}, {} kB", bytes / 1000),
                &files,
                peer,
            );
        }
        beside_hprove();
    }
}
