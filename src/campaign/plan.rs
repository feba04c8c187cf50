//! What a campaign will do, worked out and checked before any of it is done.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::Baseline;
use crate::blame::Watch;
use crate::config::{CampaignTable, Role};
use crate::halt::Halt;
use crate::judge::{GOLD_STEPS, Oracle, Target};
use crate::prove::{Entry, Prover};
use crate::record::{Description, Record, Shard, StreamName, Tested};
use crate::search::Streams;
use crate::suspect::Keeper;

const DEFAULT_BUDGET: Duration = Duration::from_secs(30);
const DEMO_BUDGET: Duration = Duration::from_secs(2);
pub(crate) const DEFAULT_SHRINK_BUDGET: Duration = Duration::from_secs(10);
const QUICK_GOLD_STEPS: u64 = 1_000_000;

pub(crate) struct Plan {
    pub(crate) description: Description,
    pub(crate) shard: Shard,
    pub(crate) jobs: usize,
    pub(crate) budget: Option<Duration>,
    /// Whether every case that is owed gets the full limit, once the search is over.
    pub(crate) settles: bool,
    pub(crate) streams: Streams,
    pub(crate) caveats: Vec<String>,
    pub(super) shrink_budget: Duration,
    pub(super) targets: Vec<Target>,
    /// For each prover whose coverage is measured, by its place.
    pub(super) watches: BTreeMap<usize, Watch>,
    pub(super) baseline: Option<Baseline>,
    pub(super) is_default: bool,
    gold: &'static Entry,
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
            .map_err(Halt::bad_input)?;
        if !gold.entry().correct {
            return Err(Halt::BadInput(format!(
                "{} is not right about intuitionistic logic, so it cannot be gold; leave out --gold",
                gold.name()
            )));
        }
        let (is_default, streams) = (choices.is_default(), Streams::new(choices)?);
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
        Ok(Plan {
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
                streams: streams.names(),
            },
            shard,
            jobs,
            budget: choices.budget.map(|time| time.0).or(default_budget),
            settles: false,
            streams,
            caveats: Vec::new(),
            shrink_budget: choices
                .shrink_budget
                .map_or(DEFAULT_SHRINK_BUDGET, |time| time.0),
            targets,
            watches: BTreeMap::new(),
            baseline: None,
            is_default,
            gold: gold.entry(),
        })
    }

    /// Has coverage measured where it can be, and says why not elsewhere.
    pub(crate) fn watch(&mut self, keeper: &Arc<Keeper>) -> Result<Vec<String>, Halt> {
        let mut unwatched = Vec::new();
        for (place, target) in self.targets.iter().enumerate() {
            match Watch::new(&target.launch.setup, keeper) {
                Ok(watch) => drop(self.watches.insert(place, watch)),
                Err(Halt::BadInput(cause)) => unwatched.push(format!("no coverage: {cause}")),
                Err(other) => return Err(other),
            }
        }
        match self.watches.is_empty() {
            true => Err(Halt::BadInput(unwatched.join("\n"))),
            false => Ok(unwatched),
        }
    }

    pub(crate) fn compare_with(&mut self, baseline: Baseline) -> Result<(), Halt> {
        self.caveats = baseline.caveats(&self.description.provers)?;
        let provers: Vec<String> = self
            .targets
            .iter()
            .map(|target| target.name().to_owned())
            .collect();
        self.streams.add_earlier(|stream| {
            baseline
                .passed
                .seeds(&provers, stream, self.description.seed)
        });
        self.description.streams = self.streams.names();
        self.description.baseline = Some(baseline.name.clone());
        self.baseline = Some(baseline);
        Ok(())
    }

    /// Keeps to the streams of a run that is resumed, if the same ones were asked for. Which
    /// streams that comes to may differ from release to release.
    pub(crate) fn go_on_with(
        &mut self,
        choices: &CampaignTable,
        record: &Record,
    ) -> Result<(), Halt> {
        let (then, stored) = (&record.origin.choices, &record.description.streams);
        let own = |names: &[StreamName]| {
            names
                .iter()
                .filter(|name| name.seed.is_none())
                .cloned()
                .collect::<Vec<_>>()
        };
        let same = if self.is_default {
            then.is_default()
                && (&then.strategies, &then.harden) == (&choices.strategies, &choices.harden)
                && then.without_bugs == choices.without_bugs
        } else {
            own(stored) == own(&self.description.streams)
        };
        if same {
            self.streams.adopt(stored)?;
            self.description.streams.clone_from(stored);
        }
        Ok(())
    }

    pub(super) fn oracle(&self) -> Oracle {
        Oracle::new(self.gold.into(), self.description.gold_steps)
    }
}
