//! What `prove` prints for one problem.
//!
//! With `dot` or `coq`, all of standard output is in that language, and a verdict is a comment.

use serde::Serialize;

use crate::check::{Checked, Rejected};
use crate::cli::exit::Stop;
use crate::formula::input::Problem;
use crate::formula::{Formula, Verdict};
use crate::prove::evidence::{self, Format};
use crate::prove::{self, Budget, Prover};

pub(super) struct Answer {
    pub(super) output: String,
    /// Lines for standard error.
    pub(super) remarks: Vec<String>,
}

type Certify = fn(&Formula, &Budget) -> Result<Option<Checked>, Rejected>;

#[derive(Clone)]
pub(super) struct Task {
    prover: Prover,
    budget: Budget,
    evidence: Option<(Format, Certify)>,
}

impl Task {
    pub(super) fn new(
        prover: Prover,
        budget: Budget,
        format: Option<Format>,
    ) -> Result<Task, Stop> {
        let evidence = match (format, prover.name()) {
            (None, _) => None,
            (Some(format), "gold") => Some((format, prove::certify as Certify)),
            (Some(format), "sat") => Some((format, prove::gold::certify_by_sat as Certify)),
            (Some(_), name) => {
                let message =
                    format!("--evidence comes from gold or sat, not from {name}; leave out --with");
                return Err(Stop::bad_input(message));
            }
        };
        Ok(Task {
            prover,
            budget,
            evidence,
        })
    }

    pub(super) fn answer(&mut self, index: usize, problem: &Problem) -> Result<Answer, Stop> {
        let Problem { name, formula, .. } = problem;
        let mut remarks = Vec::new();
        let (verdict, output) = match self.evidence {
            None => {
                let verdict = self.prover.decide(formula, &self.budget);
                let verdict =
                    verdict.map_err(|error| Stop::bad_input(format!("{name}: {error}")))?;
                (verdict, verdict_line(verdict, problem))
            }
            Some((format, certify)) => {
                let checked = certify(formula, &self.budget).map_err(|error| {
                    Stop::internal(format!("{name}: {error}; this is a bug in proverfuzz"))
                })?;
                let why_not = |checked| evidence::why_not(checked, formula, format);
                if let Some(reason) = checked.as_ref().and_then(why_not) {
                    remarks.push(format!("note: {name}: {reason}"));
                }
                let output = with_evidence(checked.as_ref(), format, index, problem)?;
                (checked.as_ref().map(Checked::verdict), output)
            }
        };
        if let (Some(verdict), Some(status)) = (verdict, problem.status)
            && verdict != status
        {
            let prover = self.prover.name();
            remarks.push(format!(
                "warning: {name}: its status header says {status}, but {prover} finds it {verdict}"
            ));
        }
        Ok(Answer { output, remarks })
    }
}

fn word(verdict: Option<Verdict>) -> &'static str {
    verdict.map_or("unknown", Verdict::as_str)
}

fn verdict_line(verdict: Option<Verdict>, problem: &Problem) -> String {
    match problem.whole_file {
        true => format!("{}\t{}\n", word(verdict), problem.name),
        false => format!("{}\t{}\n", word(verdict), problem.formula),
    }
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(flatten)]
    json: evidence::Json<'a>,
}

fn with_evidence(
    checked: Option<&Checked>,
    format: Format,
    index: usize,
    problem: &Problem,
) -> Result<String, Stop> {
    let formula = &problem.formula;
    let rendered = || checked.and_then(|checked| evidence::render(checked, formula, format));
    let line = || verdict_line(checked.map(Checked::verdict), problem);
    Ok(match format {
        Format::Json => {
            let line = Line {
                file: problem.whole_file.then_some(&problem.name),
                json: evidence::Json::of(checked, formula),
            };
            serde_json::to_string(&line).map_err(Stop::internal)? + "\n"
        }
        Format::Text => {
            let evidence = rendered().unwrap_or_default();
            (evidence.lines()).fold(line(), |out, next| out + "  " + next + "\n")
        }
        Format::Dot => format!("// {}{}", line(), rendered().unwrap_or_default()),
        Format::Coq => {
            let comment = evidence::coq_comment(line().trim_end());
            let module = format!("Problem{}", index + 1);
            match rendered() {
                Some(proof) => format!("{comment}Module {module}.\n{proof}End {module}.\n"),
                None => comment,
            }
        }
    })
}
