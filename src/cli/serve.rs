//! The `serve` command: a built-in prover behind the session protocol.

use std::hint::black_box;
use std::io::{self, BufRead, Write};
use std::time::Duration;

use super::exit::{Ending, Exit, Stop};
use crate::formula::{Formula, Node};
use crate::prove::{Budget, Prover};

/// Gold, but for five planted faults that are not wrong answers.
const UNRULY: &str = "unruly";

pub(super) fn run(name: &str, steps: Option<u64>) -> Ending {
    let unruly = name == UNRULY;
    let mut prover = if unruly {
        Prover::gold()
    } else {
        name.parse()
            .map_err(|error| Stop::bad_input(format!("{error}, {UNRULY}")))?
    };
    // The time limit is the caller's to set.
    let budget = Budget::default()
        .with_time(None)
        .with_steps(steps.unwrap_or(u64::MAX));
    let mut out = io::stdout().lock();
    writeln!(out, "@@ ready").map_err(Stop::output)?;
    for line in io::stdin().lock().split(b'\n') {
        let line =
            line.map_err(|error| Stop::internal(format!("cannot read the input: {error}")))?;
        let line = String::from_utf8_lossy(&line);
        let (id, text) = line
            .trim()
            .split_once(char::is_whitespace)
            .unwrap_or((line.trim(), ""));
        let answer = match text.parse::<Formula>() {
            _ if id.is_empty() => continue,
            Err(error) => format!("error {error}"),
            Ok(formula) if unruly && misbehave(&formula) => "well, that depends".to_owned(),
            Ok(formula) => match prover.decide(&formula, &budget) {
                Ok(verdict) => verdict
                    .map_or("unknown", |verdict| verdict.as_str())
                    .to_owned(),
                Err(unsupported) => format!("unknown {unsupported}"),
            },
        };
        out.write_all(format!("@@ {id} {answer}\n").as_bytes())
            .map_err(Stop::output)?;
    }
    Ok(Exit::Clean)
}

/// Hangs, crashes, overflows or hogs memory, each on one small shape. True if it is to babble.
fn misbehave(formula: &Formula) -> bool {
    use Node::{And, Atom, Iff, Not, Or};
    match *formula.nodes() {
        [Atom(_), Not(_), Not(_)] => hang(),
        [Atom(a), Atom(b), Not(_), Or(..)] if a == b => {
            eprintln!("fatal error: no middle to exclude");
            std::process::exit(70)
        }
        [Atom(a), Atom(b), Not(_), Iff(..)] if a == b => {
            let no_core_file = rustix::process::Rlimit {
                current: Some(0),
                maximum: Some(0),
            };
            let _ = rustix::process::setrlimit(rustix::process::Resource::Core, no_core_file);
            let overflow = std::thread::Builder::new()
                .stack_size(1 << 20)
                .spawn(|| descend(0));
            overflow.is_ok_and(|thread| thread.join().is_ok())
        }
        [Atom(a), Atom(b), And(..), Not(_)] if a == b => {
            // It stops at 2 GiB, so that it is harmless without a limit.
            let _hoard: Vec<Vec<u8>> = (0..512).map(|_| black_box(vec![1; 4 << 20])).collect();
            hang()
        }
        [Atom(a), Atom(b), Or(..), Not(_)] => a == b,
        _ => false,
    }
}

fn hang() -> ! {
    loop {
        std::thread::sleep(Duration::from_secs(60));
    }
}

fn descend(depth: u64) -> u64 {
    if black_box(depth) == u64::MAX {
        0
    } else {
        black_box(descend(depth + 1)) + 1
    }
}
