//! The published counts, by enumeration with the real binary.

mod common;

use common::proverfuzz;

/// A generator, its options, its first size, a prover, its counts, and the theorems among them.
type Row = (
    &'static str,
    &'static str,
    usize,
    &'static str,
    &'static [u64],
    &'static [u64],
);

const IMP: &[u64] = &[1, 2, 10, 75, 728, 8526, 115764, 1776060, 30240210];
const IMP_THEOREMS: &[u64] = &[0, 1, 3, 24, 201, 2201, 27406, 391379, 6215192];
const CATALAN: &[u64] = &[1, 2, 5, 14, 42, 132, 429, 1430, 4862];
const TAUT: &[u64] = &[
    1, 2, 3, 7, 17, 43, 129, 389, 1245, 4274, 14991, 55289, 210743, 826136, 3354509,
];

#[rustfmt::skip]
const ROWS: &[Row] = &[
    ("imp", "", 0, "hprove", IMP, IMP_THEOREMS),
    ("imp", "", 0, "classical", IMP, &[0, 1, 3, 25, 206, 2298, 28504, 409543, 6504136]),
    ("imp", ",shapes", 1, "", CATALAN, &[]),
    ("full", "", 0, "ljfa", &[1, 9, 185, 5649, 222449], &[0, 2, 25, 677, 22026]),
    ("full", ",constants", 0, "ljfa", &[3, 43, 1307, 54483], &[1, 16, 443, 16851]),
    ("full", ",ops=iff+not", 0, "ahprove", &[1, 3, 17, 138, 1424, 17559], &[0, 1, 0, 16, 0, 695]),
    ("horn", "", 0, "hprove", IMP, IMP_THEOREMS),
    ("horn", ",shapes", 1, "", CATALAN, &[]),
    ("horn", ",sorted,shapes", 1, "", &[1, 2, 4, 9, 22, 57, 154, 429, 1223, 3550, 10455, 31160, 93802, 284789], &[]),
    ("horn", ",sorted", 1, "hprove", &[2, 7, 38, 266, 2263, 22300, 247737, 3049928], &[1, 1, 9, 42, 335, 2772]),
    ("horn", ",strict", 1, "hprove", &[1, 4, 21, 145, 1208, 11664, 127019, 1534258], &[0, 0, 1, 4, 38, 271]),
    ("horn", ",shapes,depth=3", 1, "", &[1, 2, 5, 13, 34, 89, 233, 610, 1597], &[]),
    ("horn", ",sorted,shapes,depth=3", 1, "", &[1, 2, 4, 8, 17, 36, 77, 165, 354], &[]),
    ("horn", ",shapes,spine=3", 0, "", &[1, 1, 2, 5, 13, 37, 109, 331, 1027, 3241, 10367, 33531, 109463], &[]),
    ("horn", ",sorted,shapes,spine=3", 1, "", &[1, 2, 4, 8, 20, 47, 122, 316, 845, 2284, 6264, 17337, 48424, 136196, 385548], &[]),
    ("taut", "", 1, "hprove", TAUT, TAUT),
    ("uninhabitable", "", 0, "", &[1, 0, 1, 1, 4, 7, 23, 53, 163, 432, 1306], &[]),
    ("uninhabitable-labels", "", 1, "", &[1, 1, 4, 9, 30, 122, 528, 2517, 12951, 71455], &[]),
];

fn check_counts(largest: u64) {
    for &(name, options, first, prover, counts, theorems) in ROWS {
        // Each labelling is tried on every clause, so these cost far more than their number.
        let largest = if name == "uninhabitable-labels" {
            largest / 20
        } else {
            largest
        };
        let counts = &counts[..counts.iter().take_while(|&&count| count <= largest).count()];
        let spec = format!("{name}:{first}..{}{options}", first + counts.len() - 1);
        let mut args = vec!["count", &spec, "--jobs", "3"];
        if !prover.is_empty() {
            args.extend(["--with", prover]);
        }
        let table = proverfuzz(&args).exits(0).stdout;
        let column = |place: usize| -> Vec<u64> {
            table
                .lines()
                .filter_map(|line| Some(line.split('\t').nth(place)?.parse().unwrap()))
                .collect()
        };
        assert_eq!(column(0)[0], first as u64);
        assert_eq!(column(1), counts, "{spec}");
        let published = theorems.len().min(counts.len());
        assert_eq!(
            column(2)[..published],
            theorems[..published],
            "{spec} with {prover}"
        );
    }
}

#[test]
fn small_counts_are_the_published_ones() {
    check_counts(150_000);
}

#[test]
#[ignore = "slow"]
fn large_counts_are_the_published_ones() {
    check_counts(u64::MAX);
}

#[test]
fn a_count_is_the_number_of_lines_whatever_the_jobs() {
    for spec in [
        "taut:9",
        "full:3,sorted",
        "horn:5,strict",
        "uninhabitable:5",
        "uninhabitable:5,expand",
        "uninhabitable-labels:5",
        "uninhabitable-labels:5,expand",
        "family:2",
        "random-full:9,count=77",
    ] {
        let lines = proverfuzz(&["gen", spec]).exits(0).stdout.lines().count();
        for jobs in ["1", "7"] {
            let row = proverfuzz(&["count", spec, "--jobs", jobs]).exits(0).stdout;
            assert!(
                row.ends_with(&format!("\t{lines}\n")),
                "{spec}: {row} against {lines}"
            );
        }
    }
}
