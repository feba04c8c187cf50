//! How well failures are sorted into bugs, and how right the nightly verdict is.
//!
//! `cargo build --release --example planted && cargo bench --bench triage -- [tuning] [PART]...`
//!
//! The parts are `groups`, `nights`, `added` and `scale`. The suspects have faults of the held-out set, or
//! with `tuning` those that triage was tuned on. A fault is the cause of a wrong answer if it
//! alone gives that answer, and switching it off mends it. Where no one fault mends it, each that
//! gives it alone is a cause.

#[path = "../../examples/planted/faults.rs"]
#[allow(dead_code)]
mod faults;
#[path = "../../examples/planted/g4ip.rs"]
mod g4ip;
mod nights;
mod run;

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use faults::Fault;
use run::{Bench, causes};

/// Suspects of each number of faults from two to six.
const SUSPECTS: usize = 3;

#[derive(Default)]
struct Score {
    suspects: usize,
    hit: usize,
    shown: usize,
    own: usize,
    findings: usize,
}

fn score(faults: &[Fault], seed: usize, sum: &mut Score) {
    let bench = Bench::new();
    let run = bench.run(faults, "out", &format!("--seed {seed} --budget 4s"));
    let mut hit: Vec<Fault> = Vec::new();
    for formula in bench.wrong_answers("out") {
        hit.extend(
            causes(&formula, faults)
                .into_iter()
                .filter(|fault| !hit.contains(fault))
                .collect::<Vec<_>>(),
        );
    }
    let shows = |formula: &str, fault| causes(formula, faults).contains(fault);
    let shown = hit.iter().filter(|fault| {
        run.findings
            .iter()
            .flat_map(|finding| &finding.formulas)
            .any(|formula| shows(formula, fault))
    });
    // A finding is the own of one fault at most.
    let mut free: Vec<_> = run
        .findings
        .iter()
        .map(|finding| causes(&finding.formulas[0], faults))
        .collect();
    free.sort_by_key(Vec::len);
    let (own, lost): (Vec<&Fault>, Vec<&Fault>) = hit.iter().partition(|fault| {
        let place = free.iter().position(|causes| causes.contains(fault));
        place.map(|place| free.remove(place)).is_some()
    });
    let (shown, findings) = (shown.count(), run.findings.len());
    eprintln!(
        "{faults:?}: {} hit, {shown} shown, {findings} findings; with none of their own: {lost:?}",
        hit.len()
    );
    if findings != hit.len() || shown != hit.len() {
        run.findings.iter().for_each(|finding| {
            eprintln!(
                "    {} {:?}",
                finding.formulas[0],
                causes(&finding.formulas[0], faults)
            )
        });
    }
    *sum = Score {
        suspects: sum.suspects + 1,
        hit: sum.hit + hit.len(),
        shown: sum.shown + shown,
        own: sum.own + own.len(),
        findings: sum.findings + findings,
    };
}

fn groups(set: &[Fault]) {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let (mut single, mut several) = (Score::default(), Score::default());
    for (seed, fault) in set.iter().enumerate() {
        score(&[*fault], seed, &mut single);
    }
    for (seed, count) in (2..=6).flat_map(|count| [count; SUSPECTS]).enumerate() {
        score(
            &set.choose_multiple(&mut rng, count)
                .copied()
                .collect::<Vec<_>>(),
            seed,
            &mut several,
        );
    }
    println!(
        "| Faults at once | Suspects | Faults hit | Shown | With a finding of their own | Findings |\n|---|--:|--:|--:|--:|--:|"
    );
    for (
        name,
        Score {
            suspects,
            hit,
            shown,
            own,
            findings,
        },
    ) in [("1", single), ("2 to 6", several)]
    {
        let (share, each) = (
            100.0 * own as f64 / hit as f64,
            findings as f64 / hit as f64,
        );
        println!(
            "| {name} | {suspects} | {hit} | {shown} | {own} ({share:.0}%) | {findings} ({each:.2} a fault) |"
        );
    }
}

/// Triage's time and the run's peak memory, against the number of failures.
fn scale() {
    println!("| Failures | Triage | Peak memory |\n|--:|--:|--:|");
    for cases in [13_200, 132_000] {
        let faults = [
            Fault::SplitLosesRight,
            Fault::CurryDropped,
            Fault::AndLosesRight,
            Fault::OrTriesLeft,
            Fault::IffOneWay,
            Fault::NoExFalso,
        ];
        let run = Bench::new().run(
            &faults,
            "out",
            &format!("--gen random-proof:20,constants,count={cases} --max-rows 1000000"),
        );
        println!(
            "| {} | {:.1} s | {} kB |",
            run.failures, run.triage_seconds, run.peak_kb
        );
    }
}

fn main() {
    let mut words: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with("--"))
        .collect();
    let tuning = words.extract_if(.., |word| word == "tuning").count() > 0;
    let set = if tuning {
        faults::TUNING
    } else {
        faults::HELD_OUT
    };
    let wanted = |part: &str| words.is_empty() || words.iter().any(|word| word == part);
    if wanted("groups") {
        groups(set);
    }
    if wanted("nights") {
        nights::unchanged(set);
    }
    if wanted("added") {
        nights::added(set);
    }
    if wanted("scale") {
        scale();
    }
}
