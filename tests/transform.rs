//! What each transformer writes. That all keep the verdict is tested beside their source.

use std::collections::{BTreeSet, HashSet};

use proverfuzz::formula::{Formula, Id, Node};
use proverfuzz::generate::Spec;
use proverfuzz::transform::Chain;

fn formulas(spec: &str) -> impl Iterator<Item = Formula> + use<> {
    spec.parse::<Spec>()
        .unwrap()
        .stream(3)
        .map(|generated| generated.unwrap().into_formula())
}

fn apply(chain: &str, formula: &Formula, seed: u64) -> Formula {
    chain
        .parse::<Chain>()
        .unwrap()
        .apply(formula, seed)
        .unwrap()
}

fn text(chain: &str, formula: &str) -> String {
    apply(chain, &formula.parse().unwrap(), 0).to_string()
}

#[test]
fn transformers_write_what_they_should() {
    for (chain, before, after) in [
        ("none", "a<->b", "a<->b"),
        ("mints", "a", "a"),
        (
            "mints",
            "p0->p1->p2->p3->p0",
            "(nv1->p0->nv2)->(nv2->p1->nv3)->(nv3->p2->nv4)->(nv4->p3->p0)->((p0->nv2)->nv1)->((p1->nv3)->nv2)->((p2->nv4)->nv3)->((p3->p0)->nv4)->nv1",
        ),
        ("mints", "a&a", "(a->a->nv1)->(nv1->a)->nv1"),
        (
            "mints",
            "p10|p2",
            "(p2->nv1)->(p10->nv1)->(nv1->p10|p2)->nv1",
        ),
        ("mints", "~nv1", "(nv2->~nv1)->(~nv1->nv2)->nv2"),
        (
            "mints",
            "true|false",
            "(false->nv1)->(nv1->true|false)->(true->nv1)->nv1",
        ),
        (
            "mints",
            "~a<->b",
            "(nv1->~a)->(nv2->nv3)->(nv2->nv4)->(nv3->nv1->b)->(nv3->nv4->nv2)->(nv4->b->nv1)->(~a->nv1)->((b->nv1)->nv4)->((nv1->b)->nv3)->nv2",
        ),
        ("no-neg", "~~a", "(a->false)->false"),
        ("no-iff", "a<->b", "(a->b)&(b->a)"),
        ("horn", "(a->b)->c", "(a->b)->c"),
        (
            "nested-horn",
            "a&b&(c&d->e)<->f&g",
            "(a->b->(c->d->e)->f)&(a->b->(c->d->e)->g)&(f->g->a)&(f->g->b)&(c->d->f->g->e)",
        ),
        ("nested-horn", "true->~a&true", "a->false"),
        ("nested-horn", "a->true", "true"),
        ("disj-bicond", "a->b", "a|b<->b"),
        ("disj-bicond", "a&b", "a|b<->(a<->b)"),
        ("disj-bicond+simplify", "(a|b)&b", "(a|b)&b"),
    ] {
        assert_eq!(text(chain, before), after, "{chain} of {before}");
    }
}

#[test]
fn mints_sorts_fresh_atoms_as_text() {
    let hardened = text("mints", &format!("{}a", "~".repeat(10)));
    assert!(
        hardened.starts_with("(nv1->~nv2)->(nv10->~a)->(nv2->~nv3)"),
        "{hardened}"
    );
}

#[test]
fn simplify_undoes_disj_bicond() {
    for formula in formulas("full:0..3").chain(formulas("random-full:9,atoms=2,count=2000")) {
        if apply("simplify", &formula, 0) == formula {
            assert_eq!(apply("disj-bicond+simplify", &formula, 0), formula);
        }
    }
}

#[test]
fn clauses_after_mints_are_at_most_three_deep() {
    fn depth(formula: &Formula, id: Id) -> usize {
        match formula.node(id) {
            Node::Imp(a, b) => depth(formula, b).max(1 + depth(formula, a)),
            Node::Atom(_) | Node::False => 0,
            _ => panic!("{formula} is not a clause"),
        }
    }
    for formula in formulas("random-full:1..20,ops=imp+iff+and+not,constants,count=20") {
        let clause = apply("mints+nested-horn", &formula, 0);
        assert!(depth(&clause, clause.root()) <= 3, "{clause}");
    }
}

#[test]
fn random_transformers_depend_on_the_seed_alone() {
    let formula = "(a->b)->(b|c<->~d)->c&a->d".parse().unwrap();
    for chain in [
        "mints-shuffled",
        "reorder",
        "rename",
        "pad",
        "substitute",
        "join",
        "rewrite",
    ] {
        let results: Vec<_> = (0..20).map(|seed| apply(chain, &formula, seed)).collect();
        assert_eq!(results[7], apply(chain, &formula, 7), "{chain}");
        assert!(results.iter().collect::<HashSet<_>>().len() > 10, "{chain}");
    }
}

#[test]
fn implicational_formulas_stay_implicational() {
    for (seed, formula) in (0..).zip(formulas("imp:0..4")) {
        let hardened = apply(
            "pad+substitute+join+reorder+rename+mints-shuffled",
            &formula,
            seed,
        );
        assert!(
            hardened
                .nodes()
                .iter()
                .all(|node| matches!(node, Node::Atom(_) | Node::Imp(..))),
            "{hardened}"
        );
    }
}

#[test]
fn rename_upsets_the_order_with_plain_names() {
    for atoms in [2, 3, 12] {
        let names: Vec<_> = (0..atoms).map(|n| format!("p{n}")).collect();
        let formula: Formula = names.join("&").parse().unwrap();
        for seed in 0..50 {
            let renamed = apply("rename", &formula, seed).to_string();
            let names: Vec<_> = renamed.split('&').collect();
            assert!(
                !names.is_sorted() && names.iter().collect::<BTreeSet<_>>().len() == atoms,
                "{renamed}"
            );
            assert!(
                names
                    .iter()
                    .all(|name| name.as_bytes()[0].is_ascii_lowercase()
                        && name[1..].parse::<u32>().is_ok())
            );
        }
    }
}

#[test]
fn chains_parse_and_print() {
    for written in ["none", "mints", "no-iff+mints+reorder"] {
        let chain: Chain = written.parse().unwrap();
        assert_eq!(
            (chain.to_string().as_str(), chain.is_none()),
            (written, written == "none")
        );
    }
    for written in ["", "mints+", "mint"] {
        assert!(
            written
                .parse::<Chain>()
                .unwrap_err()
                .to_string()
                .contains("mints-shuffled")
        );
    }
}

#[test]
fn refusals_name_their_cause() {
    let iffs = format!("{}a{}", "(".repeat(60), "<->b)".repeat(60));
    let arrows = format!("{}a", "a->".repeat(60));
    for (chain, formula, complaint) in [
        ("horn", "a->~b", "horn does not take `~`"),
        (
            "disj-bicond+nested-horn",
            "a->b",
            "nested-horn does not take `|`",
        ),
        ("no-iff", &iffs, "more than 5000000 connectives"),
        ("nested-horn", &iffs, "more than 5000000 connectives"),
        ("disj-bicond", &arrows, "more than 5000000 connectives"),
    ] {
        let error = chain
            .parse::<Chain>()
            .unwrap()
            .apply(&formula.parse().unwrap(), 0)
            .unwrap_err();
        assert!(error.to_string().contains(complaint), "{error}");
    }
}

#[test]
fn deep_formulas_are_transformed_without_recursion() {
    let depth = 50_000;
    for deep in [
        format!("{}a", "~".repeat(depth)),
        format!("{}a", "a->".repeat(depth)),
        format!("{}a{}", "(".repeat(depth), "->b)".repeat(depth)),
    ] {
        let formula: Formula = deep.parse().unwrap();
        for name in Chain::names() {
            match name.parse::<Chain>().unwrap().apply(&formula, 0) {
                Ok(result) => assert!(result.size() >= depth, "{name}"),
                Err(error) => assert!(["horn", "disj-bicond"].contains(&name), "{error}"),
            }
        }
    }
}
