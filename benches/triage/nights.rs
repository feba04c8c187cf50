//! Nights on suspects that have not changed, and on those that have gained a fault.

use proverfuzz::generate::Spec;
use rand::SeedableRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::faults::Fault;
use crate::g4ip::decide;
use crate::run::{Bench, Run, causes};

const BUDGETS: &str = "--budget 3s --shrink-budget 3s";
const NIGHTS: usize = 9;
const ADDED: usize = 20;

/// The nights that raise an alarm, after a first one. Each is the baseline of the next.
fn alarms(name: &str, night: impl Fn(&str, &str) -> Run) -> usize {
    night("night0", BUDGETS);
    let alarming = |&number: &usize| {
        let run = night(
            &format!("night{number}"),
            &format!("{BUDGETS} --seed {number} --baseline night{}", number - 1),
        );
        for finding in run.findings.iter().filter(|finding| finding.is_new) {
            eprintln!("{name}, night {number}: {}", finding.formulas[0]);
        }
        run.code != 0
    };
    (1..=NIGHTS).filter(alarming).count()
}

pub fn unchanged(set: &[Fault]) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut counts = Vec::new();
    for count in 1..=5 {
        let (bench, faults): (_, Vec<Fault>) = (
            Bench::new(),
            set.choose_multiple(&mut rng, count).copied().collect(),
        );
        counts.push(alarms(&format!("{faults:?}"), |out, flags| {
            bench.run(&faults, out, flags)
        }));
    }
    let mut suspects = "five suspects with one to five faults".to_owned();
    if std::env::var_os("PROVERFUZZ_THIRD_PARTY").is_some() {
        let bench = Bench::new();
        counts.push(alarms("fcube", |out, flags| {
            bench.run_on("fcube", out, flags)
        }));
        suspects += ", and fCube";
    }
    println!(
        "{} nights on {suspects}: {} alarms",
        NIGHTS * counts.len(),
        counts.iter().sum::<usize>()
    );
}

/// Whether the fault changes some answer. A known fault in the same rule may keep it from ever acting.
fn is_live(fault: Fault, known: &[Fault]) -> bool {
    let (spec, faults): (Spec, _) = (
        "random-full:10,balanced,constants,atoms=3,count=20000"
            .parse()
            .unwrap(),
        [known, &[fault]].concat(),
    );
    let mut formulas = spec
        .stream(0)
        .map(|generated| generated.unwrap().into_formula());
    formulas.any(|formula| {
        decide(&formula, &faults)
            .zip(decide(&formula, known))
            .is_some_and(|(with, without)| with != without)
    })
}

pub fn added(set: &[Fault]) {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let (mut tried, mut caught) = (0, 0);
    while tried < ADDED {
        let mut shuffled = set.to_vec();
        shuffled.shuffle(&mut rng);
        let (known, rest) = shuffled.split_at(1 + tried / 4 % 3);
        let bench = Bench::new();
        bench.run(known, "known", BUDGETS);
        for fault in rest.iter().filter(|fault| is_live(**fault, known)).take(4) {
            tried += 1;
            let faults = [known, &[*fault]].concat();
            let run = bench.run(
                &faults,
                &format!("added{tried}"),
                &format!("{BUDGETS} --seed {tried} --baseline known"),
            );
            let new: Vec<&String> = run
                .findings
                .iter()
                .filter(|finding| finding.is_new)
                .map(|finding| &finding.formulas[0])
                .collect();
            let shows = new.iter().any(|formula| {
                causes(formula, &faults).contains(fault) && causes(formula, known).is_empty()
            });
            eprintln!(
                "{fault:?} behind {known:?}: {} {new:?}",
                if shows { "caught" } else { "MISSED" }
            );
            caught += usize::from(run.code == 1 && shows);
        }
    }
    println!(
        "{tried} faults added behind one to three known ones: {caught} gave exit 1, with a new finding that shows the fault"
    );
}
