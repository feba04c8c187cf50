//! The paper's provers: they agree, their terms type-check, and they keep to their budget.

mod typing;

use std::time::Duration;

use proverfuzz::formula::Verdict::{Provable, Unprovable};
use proverfuzz::formula::{Formula, Verdict};
use proverfuzz::generate::Spec;
use proverfuzz::prove::{Budget, Inhabitation, Prover, sprove};
use typing::{Typing, typing};

const CORRECT: [&str; 8] = [
    "ljfa", "lprove", "bprove", "eprove", "sprove", "nvprove", "hprove", "ahprove",
];

fn formulas(spec: &str) -> impl Iterator<Item = Formula> + use<> {
    spec.parse::<Spec>()
        .unwrap()
        .stream(1)
        .map(|generated| generated.unwrap().into_formula())
}

fn prover(name: &str) -> Prover {
    name.parse().unwrap()
}

fn verdict(prover: &mut Prover, formula: &Formula) -> Verdict {
    prover.decide(formula, &Budget::default()).unwrap().unwrap()
}

/// Every prover that takes a formula gives gold's verdict. Returns the number of theorems.
fn agree_on(formulas: impl Iterator<Item = Formula>) -> usize {
    let (mut gold, mut provers) = (Prover::gold(), CORRECT.map(prover));
    let is_theorem = |formula: &Formula| {
        let expected = verdict(&mut gold, formula);
        for prover in &mut provers {
            if let Ok(got) = prover.decide(formula, &Budget::default()) {
                assert_eq!(got, Some(expected), "{prover:?} on {formula}");
            }
        }
        expected == Provable
    };
    formulas.filter(is_theorem).count()
}

fn terms_type_check(spec: &str) -> usize {
    let inhabited = |formula: &Formula| match sprove(formula, &Budget::default()).unwrap() {
        Inhabitation::Inhabited(term) => {
            assert_ne!(typing(&term, formula), Typing::Wrong, "{term} : {formula}");
            true
        }
        Inhabitation::Uninhabited => false,
        Inhabitation::Unknown => panic!("sprove gave up on {formula}"),
    };
    formulas(spec).filter(inhabited).count()
}

#[test]
fn provers_agree_on_small_formulas() {
    assert_eq!(agree_on(formulas("imp:0..5")), 2430);
    assert_eq!(
        agree_on(formulas("full:0..3,constants")),
        1 + 16 + 443 + 16851
    );
    assert_eq!(agree_on(formulas("taut:1..10")), 6110);
}

#[test]
#[ignore = "slow"]
fn provers_agree_on_millions_of_formulas() {
    assert_eq!(agree_on(formulas("imp:0..7")), 2430 + 27406 + 391379);
    assert_eq!(agree_on(formulas("full:0..4")), 2 + 25 + 677 + 22026);
    assert_eq!(
        agree_on(formulas("taut:1..13")),
        6110 + 14991 + 55289 + 210743
    );
}

#[test]
fn provers_agree_on_random_formulas() {
    assert_eq!(
        agree_on(formulas("random-imp:10..22,balanced,count=60")),
        13 * 30
    );
    assert_eq!(
        agree_on(formulas(
            "random-full:8..14,constants,balanced,ops=imp+and+not+iff,count=200"
        )),
        700
    );
    assert_eq!(
        agree_on(formulas("random-full:15..25,constants,balanced,count=100")),
        550
    );
}

#[test]
fn hprove_is_right_on_both_sides_of_the_limits_of_its_bit_sets() {
    let (mut gold, mut hprove) = (Prover::gold(), prover("hprove"));
    for formula in formulas("random-imp:26..38,atoms=6,balanced,count=60") {
        assert_eq!(
            verdict(&mut hprove, &formula),
            verdict(&mut gold, &formula),
            "{formula}"
        );
    }
}

#[test]
fn a_prover_is_as_good_after_its_budget_ran_out() {
    for mut prover in CORRECT.map(prover) {
        let mut interrupted = 0;
        for (index, formula) in formulas("random-imp:12..22,balanced,count=20").enumerate() {
            let expected = if index % 2 == 0 { Provable } else { Unprovable };
            let hurried = prover
                .decide(&formula, &Budget::default().with_steps(index as u64 % 7))
                .unwrap();
            interrupted += usize::from(hurried.is_none());
            assert!(hurried.is_none_or(|got| got == expected));
            assert_eq!(
                verdict(&mut prover, &formula),
                expected,
                "{prover:?} on {formula}"
            );
        }
        assert!(interrupted > 0, "{prover:?}");
    }
}

#[test]
fn the_terms_of_sprove_type_check() {
    assert_eq!(terms_type_check("imp:0..5"), 2430);
    assert_eq!(terms_type_check("taut:1..10"), 6110);
    assert_eq!(
        terms_type_check("random-imp:30,atoms=4,balanced,count=400"),
        200
    );
}

#[test]
#[ignore = "slow"]
fn the_terms_of_sprove_type_check_on_millions_of_formulas() {
    assert_eq!(terms_type_check("imp:6..7"), 27406 + 391379);
    assert_eq!(terms_type_check("taut:11..13"), 14991 + 55289 + 210743);
}

#[test]
fn the_type_checker_tells_terms_apart() {
    let k = "a->b->a".parse().unwrap();
    let Ok(Inhabitation::Inhabited(term)) = sprove(&k, &Budget::default()) else {
        panic!("K is a theorem")
    };
    assert_eq!(typing(&term, &k), Typing::Principal);
    assert_eq!(typing(&term, &"a->a->a".parse().unwrap()), Typing::Instance);
    assert_eq!(typing(&term, &"a->b->b".parse().unwrap()), Typing::Wrong);
}

#[test]
fn bad_solve_shows_only_wrong_successes() {
    let (mut right, mut wrong) = (prover("hprove"), prover("bad-solve"));
    for formula in formulas("imp:0..6").filter(|formula| verdict(&mut right, formula) == Provable) {
        assert_eq!(verdict(&mut wrong, &formula), Provable, "{formula}");
    }
    assert_eq!(
        verdict(&mut wrong, &"0->0->0->0->0->0->1".parse().unwrap()),
        Provable
    );
}

#[test]
fn bad_random_tosses_a_fair_coin_that_ignores_names() {
    let mut coin = prover("bad-random");
    let heads = formulas("imp:5").filter(|formula| {
        let renamed = formula.to_string().replace('p', "x1").parse().unwrap();
        let side = verdict(&mut coin, formula);
        assert_eq!(verdict(&mut prover("bad-random"), &renamed), side);
        side == Provable
    });
    assert!((4000..4526).contains(&heads.count()));
}

#[test]
fn a_connective_outside_the_language_is_named() {
    for (name, text, symbol) in [
        ("hprove", "a -> ~b", "`~`"),
        ("lprove", "true", "`true`"),
        ("ahprove", "a & (b | c)", "`|`"),
    ] {
        let error = prover(name)
            .decide(&text.parse().unwrap(), &Budget::default())
            .unwrap_err();
        assert!(error.to_string().contains(symbol), "{error}");
    }
    assert!(sprove(&"a & b".parse().unwrap(), &Budget::default()).is_err());
}

/// Each formula is given with its verdict. A prover may give up, but not crash, hang or err.
fn survive_nesting(depth: usize, budget: Budget) {
    let atoms = |connective: &str| {
        (0..depth)
            .map(|n| format!("p{n}{connective}"))
            .collect::<String>()
    };
    let deep = [
        (format!("{}(a->a)", "~~".repeat(depth / 2)), Provable),
        (format!("{}a", "~".repeat(depth)), Unprovable),
        (format!("{}p0", atoms("->")), Provable),
        (
            format!("{}a{}", "(".repeat(depth), "->a)".repeat(depth)),
            Unprovable,
        ),
        (
            format!("{}true{}", "(".repeat(depth), "&true)".repeat(depth)),
            Provable,
        ),
        (
            format!("{}a{}", "(".repeat(depth), "<->a)".repeat(depth)),
            Unprovable,
        ),
        (format!("{}true", atoms("|")), Provable),
    ];
    let budget = budget.with_memory(512 << 20);
    for (text, expected) in deep {
        let formula: Formula = text.parse().unwrap();
        for mut prover in CORRECT.map(prover) {
            if let Ok(Some(got)) = prover.decide(&formula, &budget) {
                assert_eq!(got, expected, "{prover:?} on {}", &text[text.len() - 20..]);
            }
        }
    }
}

#[test]
fn deep_nesting_is_survived() {
    survive_nesting(
        40_000,
        Budget::default().with_time(None).with_steps(200_000),
    );
}

#[test]
#[ignore = "slow"]
fn a_million_nested_connectives_are_survived() {
    survive_nesting(
        1_000_000,
        Budget::default().with_time(Some(Duration::from_millis(500))),
    );
}
