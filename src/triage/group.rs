//! Sorting cores into bugs. Two are different bugs if neither calls for a rule of the other.

use crate::record::Rules;

/// The cores of one bug.
#[derive(Debug, PartialEq)]
pub(super) struct Bug {
    /// Those of its plainest core, or of the finding that it is.
    pub(super) rules: Rules,
    /// Its place among the findings that there were before.
    pub(super) finding: Option<usize>,
    /// The plainest first.
    pub(super) cores: Vec<usize>,
}

/// Takes the rules of the findings so far, and each core's rules with its rank among its like.
pub(super) fn bugs<R: Ord>(findings: &[Rules], cores: &[(Rules, R)]) -> Vec<Bug> {
    let known = |(place, &rules)| Bug {
        rules,
        finding: Some(place),
        cores: Vec::new(),
    };
    let mut bugs: Vec<Bug> = findings.iter().enumerate().map(known).collect();
    let mut order: Vec<usize> = (0..cores.len()).collect();
    order.sort_by_key(|&core| (cores[core].0.count(), &cores[core].1));
    for core in order {
        let rules = cores[core].0;
        let akin = bugs.iter_mut().filter(|bug| bug.rules.is_akin(rules));
        // A bug all of whose rules are there explains the core best.
        match akin.min_by_key(|bug| bug.rules.without(rules).count()) {
            Some(bug) => bug.cores.push(core),
            None => bugs.push(Bug {
                rules,
                finding: None,
                cores: vec![core],
            }),
        }
    }
    bugs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_core_with_the_rules_of_two_bugs_joins_neither_to_the_other() {
        let rules = |text: &str| Rules::of(&text.parse().unwrap());
        let cores = [
            "a & b -> a | c",
            "a & b -> b",
            "a -> a | b",
            "b -> a | b",
            "a -> a",
        ]
        .map(|text| (rules(text), ()));
        let groups = |findings: &[Rules]| -> Vec<_> {
            bugs(findings, &cores)
                .into_iter()
                .map(|bug| (bug.finding, bug.cores))
                .collect()
        };
        assert_eq!(
            groups(&[]),
            [(None, vec![4]), (None, vec![1, 0]), (None, vec![2, 3])]
        );
        assert_eq!(
            groups(&[rules("a | b")]),
            [(Some(0), vec![2, 3, 0]), (None, vec![4]), (None, vec![1])]
        );
    }
}
