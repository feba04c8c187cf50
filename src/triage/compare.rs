//! Whether a group of failures is news. This is a pure function of the groups and the findings.

use super::inquiry::Group;
use crate::config::Kind;
use crate::record::{Finding, Record, Status};

/// All findings of a prover, once these groups have been filed among them.
pub(crate) fn file(record: &Record, prover: usize, groups: Vec<Group>) -> Vec<Finding> {
    let setup = &record.description.provers[prover].setup;
    let own = record
        .findings
        .iter()
        .filter(|finding| finding.prover == setup.name);
    let mut findings: Vec<Finding> = own.cloned().collect();
    // Triage has told the groups apart, so only an intermittent one joins another of them.
    let earlier = findings.len();
    for Group {
        mut finding,
        familiar,
    } in groups
    {
        let label = &finding.label;
        // Passing once does not show that a timeout or a flaky failure is gone.
        let comes_and_goes = matches!(label.kind, Kind::Flaky | Kind::Timeout);
        let is_home = |(place, other): (usize, &Finding)| {
            other.is_akin(&finding)
                && (place < earlier || !label.kind.is_wrong_answer() || finding.pattern.is_empty())
                && (other.status != Status::Fixed || comes_and_goes)
                // No known bug explains a failure on a case that the baseline passed.
                && !(label.regressed && other.carried)
        };
        let home = findings.iter().enumerate().position(is_home);
        let old_news = !label.regressed
            && (familiar || label.marginal && record.description.baseline.is_some());
        finding.status = match () {
            () if setup.table.expected.contains(&label.kind) => Status::Expected,
            () if old_news => Status::Known,
            () => Status::New,
        };
        match home.map(|place| &mut findings[place]) {
            Some(home) if home.status == Status::Fixed => {
                let (id, status) = (
                    std::mem::take(&mut home.id),
                    finding.status.max(Status::Known),
                );
                *home = Finding {
                    id,
                    status,
                    carried: true,
                    ..finding
                };
            }
            Some(home) => {
                if finding.label.regressed {
                    home.status = finding.status;
                }
                home.absorb(finding);
            }
            None => {
                finding.stand_apart(&findings);
                findings.push(finding);
            }
        }
    }
    findings
}
