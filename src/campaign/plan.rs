//! What a campaign will do, worked out and checked before any of it is done.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::source::{self, Source};
use super::strategies::{self, ENDLESS, STRATEGIES};
use super::{Halt, Shard};
use crate::config::{self, CampaignTable, Role, Setup};
use crate::formula::Syntax;
use crate::generate::Spec;
use crate::prove::{Budget, Entry, Prover};
use crate::suspect::{Keeper, Launch};
use crate::transform::Chain;

const DEFAULT_BUDGET: Duration = Duration::from_secs(30);
const DEMO_BUDGET: Duration = Duration::from_secs(2);
pub(crate) const DEFAULT_SHRINK_BUDGET: Duration = Duration::from_secs(10);

/// Steps, not time, bound gold, so that its verdicts are the same on every machine.
pub(super) const GOLD_STEPS: u64 = 50_000_000;
const QUICK_GOLD_STEPS: u64 = 1_000_000;

/// A prover under test.
pub(crate) struct Target {
    pub(crate) launch: Arc<Launch>,
    pub(super) syntax: Syntax,
}

impl Target {
    pub(crate) fn new(setup: Setup, keeper: &Arc<Keeper>) -> Result<Target, Halt> {
        let syntax = setup
            .syntax()
            .map_err(|cause| Halt::BadInput(format!("prover {}: {cause}", setup.name)))?;
        Ok(Target {
            launch: Launch::new(setup, keeper)?,
            syntax,
        })
    }

    pub(super) fn name(&self) -> &str {
        &self.launch.setup.name
    }

    pub(super) fn table(&self) -> &config::ProverTable {
        &self.launch.setup.table
    }
}

/// One source under one hardening. Each prover gets each stream.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct StreamName {
    /// Its heading in reports.
    pub(crate) strategy: String,
    /// The SPEC, or the path of an input.
    pub(crate) generator: String,
    pub(crate) hardening: String,
    /// A digest of an input's formulas.
    pub(crate) content: Option<String>,
    pub(crate) total: Option<u64>,
}

pub(super) struct Stream {
    pub(super) source: Source,
    pub(super) chain: Chain,
    pub(super) weight: f64,
    pub(super) wait: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Tested {
    #[serde(flatten)]
    pub(crate) setup: Setup,
    pub(crate) version: String,
}

/// What makes two runs the same campaign, so that one may continue or be merged with the other.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Description {
    pub(crate) seed: u64,
    pub(crate) gold: String,
    pub(crate) gold_steps: u64,
    pub(crate) max_rows: u64,
    pub(crate) shrink: bool,
    /// When the baseline run started, and with which seed.
    pub(crate) baseline: Option<String>,
    pub(crate) provers: Vec<Tested>,
    pub(crate) streams: Vec<StreamName>,
}

impl Description {
    /// What `other` has in place of this, a line for each difference.
    pub(crate) fn differences(&self, other: &Description) -> Vec<String> {
        let (own, other) = (self.comparable(), other.comparable());
        let mut lines = Vec::new();
        compare("", &own, &other, &mut lines);
        lines
    }

    fn comparable(&self) -> serde_json::Value {
        let mut value = serde_json::json!(self);
        let provers = self
            .provers
            .iter()
            .map(|prover| (prover.setup.name.clone(), serde_json::json!(prover)));
        value["provers"] = provers.collect::<serde_json::Map<_, _>>().into();
        value["order of provers"] = self
            .provers
            .iter()
            .map(|prover| &*prover.setup.name)
            .collect();
        let name = |stream: &StreamName| {
            let content = stream
                .content
                .as_ref()
                .map_or(String::new(), |digest| format!(" (content {digest})"));
            format!(
                "{}{content} hardened by {}",
                stream.generator, stream.hardening
            )
        };
        value["streams"] = self.streams.iter().map(name).collect();
        value
    }
}

fn compare(path: &str, was: &serde_json::Value, is: &serde_json::Value, lines: &mut Vec<String>) {
    use serde_json::Value::{Array, Null, Object};
    match (was, is) {
        _ if was == is => {}
        (Object(one), Object(two)) => {
            for key in one
                .keys()
                .chain(two.keys().filter(|key| !one.contains_key(*key)))
            {
                compare(&format!("{path} {key}"), &was[key], &is[key], lines);
            }
        }
        (Object(_), Null) => lines.push(format!("{}: gone", path.trim())),
        (Null, Object(_)) => lines.push(format!("{}: added", path.trim())),
        (Array(one), Array(two)) if one.len() + two.len() > 12 && one.len() != two.len() => {
            lines.push(format!(
                "{}: were {}, are {}",
                path.trim(),
                one.len(),
                two.len()
            ));
        }
        _ => lines.push(format!("{}: was {was}, is {is}", path.trim())),
    }
}

pub(crate) struct Plan {
    pub(crate) description: Description,
    pub(crate) shard: Shard,
    pub(crate) jobs: usize,
    pub(crate) budget: Option<Duration>,
    /// Files of an input folder that could not be read.
    pub(crate) bad_files: Vec<String>,
    pub(super) shrink_budget: Duration,
    pub(super) targets: Vec<Target>,
    pub(super) streams: Vec<Stream>,
    pub(super) gold: &'static Entry,
    /// Whether the streams are the default campaign's, which has more cases than time.
    pub(super) is_default: bool,
}

fn bad(error: impl ToString) -> Halt {
    Halt::BadInput(error.to_string())
}

impl Plan {
    pub(crate) fn new(
        choices: &CampaignTable,
        targets: Vec<Target>,
        shard: Shard,
        jobs: usize,
    ) -> Result<Plan, Halt> {
        let gold: Prover = choices
            .gold
            .as_deref()
            .unwrap_or("gold")
            .parse()
            .map_err(bad)?;
        if !gold.entry().correct {
            return Err(bad(format!(
                "{} is not right about intuitionistic logic, so it cannot be gold; leave out --gold",
                gold.name()
            )));
        }
        let is_default = choices.generators.is_empty() && choices.inputs.is_empty();
        let share = |target: &Target| {
            if target.table().role == Role::Demo {
                DEMO_BUDGET
            } else {
                DEFAULT_BUDGET
            }
        };
        let default_budget = is_default.then(|| targets.iter().map(share).sum());
        let tested = |target: &Target| Tested {
            setup: target.launch.setup.clone(),
            version: target.launch.version(),
        };
        let mut plan = Plan {
            description: Description {
                seed: choices.seed.unwrap_or(0),
                gold: gold.name().to_owned(),
                gold_steps: choices.gold_steps.unwrap_or(if is_default {
                    QUICK_GOLD_STEPS
                } else {
                    GOLD_STEPS
                }),
                max_rows: choices.max_rows.unwrap_or(10_000),
                shrink: choices.shrink.unwrap_or(true),
                baseline: None,
                provers: targets.iter().map(tested).collect(),
                streams: Vec::new(),
            },
            shard,
            jobs,
            budget: choices.budget.map(|time| time.0).or(default_budget),
            bad_files: Vec::new(),
            shrink_budget: choices
                .shrink_budget
                .map_or(DEFAULT_SHRINK_BUDGET, |time| time.0),
            targets,
            streams: Vec::new(),
            gold: gold.entry(),
            is_default,
        };
        if is_default {
            plan.add_strategies(choices)?
        } else {
            plan.add_chosen(choices)?
        }
        Ok(plan)
    }

    pub(super) fn gold_budget(&self) -> Budget {
        Budget::default()
            .with_time(None)
            .with_steps(self.description.gold_steps)
    }

    fn add(&mut self, name: StreamName, stream: Stream) {
        let same = |other: &StreamName| {
            other.generator == name.generator && other.hardening == name.hardening
        };
        if !self.description.streams.iter().any(same) {
            self.description.streams.push(name);
            self.streams.push(stream);
        }
    }

    fn add_strategies(&mut self, choices: &CampaignTable) -> Result<(), Halt> {
        let names = strategies::names();
        if let Some(name) = choices
            .strategies
            .iter()
            .find(|name| !names.contains(&name.as_str()))
        {
            return Err(bad(config::unknown("strategy", name, names.into_iter())));
        }
        let wanted = |name: &str| {
            choices.strategies.is_empty() || choices.strategies.iter().any(|chosen| chosen == name)
        };
        for strategy in STRATEGIES.iter().filter(|strategy| wanted(strategy.name)) {
            let mut spec: Spec = strategy.generator.parse().map_err(bad)?;
            if !spec.is_exhaustive() {
                spec = format!("{spec},count={ENDLESS}").parse().map_err(bad)?;
            }
            // Hardenings that the user names take the place of the strategy's own.
            let own = [strategy.hardening.to_owned()];
            for chain in if choices.harden.is_empty() {
                &own[..]
            } else {
                &choices.harden
            } {
                let chain: Chain = chain.parse().map_err(bad)?;
                let name = StreamName {
                    strategy: strategy.name.to_owned(),
                    generator: spec.to_string(),
                    hardening: chain.to_string(),
                    content: None,
                    total: None,
                };
                self.add(
                    name,
                    Stream {
                        source: Source::Generator(spec.clone()),
                        chain,
                        weight: strategy.weight,
                        wait: strategy.wait,
                    },
                );
            }
        }
        Ok(())
    }

    fn add_chosen(&mut self, choices: &CampaignTable) -> Result<(), Halt> {
        if !choices.strategies.is_empty() {
            return Err(bad(
                "--strategy picks from the default campaign; leave out --gen and --input, or leave it out",
            ));
        }
        let mut chains: Vec<Chain> = choices
            .harden
            .iter()
            .map(|text| text.parse().map_err(bad))
            .collect::<Result<_, _>>()?;
        if chains.is_empty() {
            chains.push(Chain::default());
        }
        let mut sources = Vec::new();
        for text in &choices.generators {
            let spec: Spec = text.parse().map_err(bad)?;
            sources.push((
                spec.to_string(),
                None,
                spec.total(),
                Source::Generator(spec),
            ));
        }
        for path in &choices.inputs {
            let survey = source::survey(path)?;
            self.bad_files.extend(survey.bad_files);
            sources.push((
                path.display().to_string(),
                Some(survey.digest.to_string()),
                Some(survey.total),
                survey.source,
            ));
        }
        for (generator, content, total, source) in sources {
            for chain in &chains {
                let strategy = if chain.is_none() {
                    generator.clone()
                } else {
                    format!("{generator} + {chain}")
                };
                let name = StreamName {
                    strategy,
                    generator: generator.clone(),
                    hardening: chain.to_string(),
                    content: content.clone(),
                    total,
                };
                self.add(
                    name,
                    Stream {
                        source: source.clone(),
                        chain: chain.clone(),
                        weight: 1.0,
                        wait: 0.0,
                    },
                );
            }
        }
        Ok(())
    }
}
