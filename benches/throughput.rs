//! What a campaign costs beside the prover itself, and what a second job gains.
//!
//! `PROVERFUZZ_THIRD_PARTY=… cargo bench --bench throughput`

use std::fs::File;
use std::process::{Command, Stdio};
use std::time::Instant;

const BINARY: &str = env!("CARGO_BIN_EXE_proverfuzz");
const ROUNDS: usize = 5;

/// Dyckhoff's prover on each term of a file, with no driver, no replies and no limits.
const BARE_LOOP: &str = "op(525, fy, ~), op(550, xfy, &), op(575, xfy, v), op(600, xfx, <->), \
    getenv('PROVERFUZZ_THIRD_PARTY', Folder), atom_concat(Folder, '/dyckhoff_orig.pro', File), consult(File), \
    assertz((loop(In) :- repeat, read(In, F), (F == end_of_file -> ! ; ignore(provable(F)), fail))), \
    open('formulas.pl', read, Formulas), loop(Formulas)";

/// The median seconds of each command, taking turns so that both meet the same noise.
fn race(mut commands: [Command; 2]) -> [f64; 2] {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            let started = Instant::now();
            let status = command
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .status()
                .unwrap();
            assert!(status.success(), "{command:?}: {status}");
            times.push(started.elapsed().as_secs_f64());
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    })
}

fn main() {
    std::env::var_os("PROVERFUZZ_THIRD_PARTY")
        .expect("set PROVERFUZZ_THIRD_PARTY to the folder of the third-party provers");
    let folder = tempfile::tempdir().unwrap();
    let command = |program: &str, args: &[&str]| {
        let mut command = Command::new(program);
        command
            .args(args)
            .current_dir(&folder)
            .stdin(File::open("/dev/null").unwrap());
        command
    };
    let run = |prover: &str, spec: &str, jobs: &str| {
        command(
            BINARY,
            &["run", "--prover", prover, "--gen", spec, "--jobs", jobs],
        )
    };
    let formulas = command(BINARY, &["gen", "imp:6", "--syntax", "lwb"])
        .output()
        .unwrap()
        .stdout;
    std::fs::write(
        folder.path().join("formulas.pl"),
        String::from_utf8(formulas).unwrap().replace('\n', ".\n"),
    )
    .unwrap();

    let [bare, ours] = race([
        command(
            "swipl",
            &["-q", "-f", "none", "-g", BARE_LOOP, "-t", "halt"],
        ),
        run("dyckhoff", "imp:6", "1"),
    ]);
    println!(
        "dyckhoff on imp:6: bare loop {bare:.2} s, run --jobs 1 {ours:.2} s, {:.2} times as long",
        ours / bare
    );
    let [one, two] = race([run("fcube", "imp:6", "1"), run("fcube", "imp:6", "2")]);
    println!(
        "fcube on imp:6: one job {one:.2} s, two jobs {two:.2} s, {:.2} times as fast",
        one / two
    );
}
