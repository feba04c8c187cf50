//! The streams of a campaign: each is one source under one hardening and one seed.

use super::source::{self, Draw, Feed, Source};
use super::strategies::{self, ENDLESS, STRATEGIES};
use crate::config::{self, CampaignTable};
use crate::generate::Spec;
use crate::halt::Halt;
use crate::record::{Done, Shard, StreamName};
use crate::transform::Chain;

/// The heading of the streams that repeat an earlier night's cases.
const BASELINE: &str = "baseline";

#[derive(Clone)]
pub(crate) struct Stream {
    pub(crate) name: StreamName,
    pub(crate) chain: Chain,
    source: Source,
    pub(super) weight: f64,
    pub(super) wait: f64,
    pub(super) round: u8,
}

impl Stream {
    fn new(strategy: String, generator: String, source: Source, chain: Chain) -> Stream {
        let name = StreamName {
            strategy,
            generator,
            hardening: chain.to_string(),
            content: None,
            total: None,
            seed: None,
        };
        Stream {
            name,
            chain,
            source,
            weight: 1.0,
            wait: 0.0,
            round: 0,
        }
    }

    /// Whether its cases depend on the seed.
    pub(super) fn is_random(&self) -> bool {
        self.source.is_random() || self.chain.is_random()
    }

    pub(crate) fn seed(&self, campaigns: u64) -> u64 {
        self.name.seed.unwrap_or(campaigns)
    }

    pub(crate) fn feed(&self, seed: u64, shard: Shard, done: Done) -> Feed {
        let end = self.name.seed.and(self.name.total);
        Feed::new(self.source.open(self.seed(seed)), shard, done, end)
    }

    /// Makes one formula again.
    pub(crate) fn at(&self, seed: u64, index: u64) -> Draw {
        self.source.open(self.seed(seed))(index as usize)
            .unwrap_or_else(|| Err("its stream no longer has that case".to_owned()))
    }
}

pub(crate) struct Streams {
    pub(crate) all: Vec<Stream>,
    /// Files of an input folder that could not be read.
    pub(crate) bad_files: Vec<String>,
}

fn chains(texts: &[String]) -> Result<Vec<Chain>, Halt> {
    texts
        .iter()
        .map(|text| text.parse().map_err(Halt::bad_input))
        .collect()
}

impl Streams {
    pub(crate) fn new(choices: &CampaignTable) -> Result<Streams, Halt> {
        let mut streams = Streams {
            all: Vec::new(),
            bad_files: Vec::new(),
        };
        if choices.is_default() {
            streams.add_strategies(choices)?
        } else {
            streams.add_chosen(choices)?
        }
        Ok(streams)
    }

    pub(crate) fn names(&self) -> Vec<StreamName> {
        self.all.iter().map(|stream| stream.name.clone()).collect()
    }

    fn add(&mut self, stream: Stream) {
        let same = |other: &Stream| {
            other.name.generator == stream.name.generator
                && other.name.hardening == stream.name.hardening
        };
        if !self.all.iter().any(same) {
            self.all.push(stream);
        }
    }

    fn add_strategies(&mut self, choices: &CampaignTable) -> Result<(), Halt> {
        let names = strategies::names();
        if let Some(name) = choices
            .strategies
            .iter()
            .find(|name| !names.contains(&name.as_str()))
        {
            return Err(Halt::BadInput(config::unknown(
                "strategy",
                name,
                names.into_iter(),
            )));
        }
        let wanted = |name: &str| {
            choices.strategies.is_empty() || choices.strategies.iter().any(|chosen| chosen == name)
        };
        for strategy in STRATEGIES.iter().filter(|strategy| wanted(strategy.name)) {
            let mut spec: Spec = strategy.generator.parse().map_err(Halt::bad_input)?;
            if !spec.is_exhaustive() && !strategy.generator.contains("count=") {
                spec = format!("{spec},count={ENDLESS}")
                    .parse()
                    .map_err(Halt::bad_input)?;
            }
            if strategy.generator.starts_with("bugs:") && !choices.without_bugs.is_empty() {
                spec = format!("{spec},without={}", choices.without_bugs.join("+"))
                    .parse()
                    .map_err(Halt::bad_input)?;
            }
            // Hardenings that the user names take the place of the strategy's own.
            let own = [strategy.hardening.to_owned()];
            for chain in chains(if choices.harden.is_empty() {
                &own
            } else {
                &choices.harden
            })? {
                let source = Source::Generator(spec.clone());
                let stream = Stream::new(strategy.name.to_owned(), spec.to_string(), source, chain);
                self.add(Stream {
                    weight: strategy.weight,
                    wait: strategy.wait,
                    round: strategy.round,
                    ..stream
                });
            }
        }
        Ok(())
    }

    fn add_chosen(&mut self, choices: &CampaignTable) -> Result<(), Halt> {
        if !choices.strategies.is_empty() {
            return Err(Halt::bad_input(
                "--strategy picks from the default campaign; leave out --gen and --input, or leave it out",
            ));
        }
        if !choices.without_bugs.is_empty() {
            return Err(Halt::bad_input(
                "--without-bug is for the default campaign; with --gen, write bugs:N,without=NAME",
            ));
        }
        let mut chains = chains(&choices.harden)?;
        if chains.is_empty() {
            chains.push(Chain::default());
        }
        let mut sources = Vec::new();
        for text in &choices.generators {
            let spec: Spec = text.parse().map_err(Halt::bad_input)?;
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
                let mut stream =
                    Stream::new(strategy, generator.clone(), source.clone(), chain.clone());
                (stream.name.content, stream.name.total) = (content.clone(), total);
                self.add(stream);
            }
        }
        Ok(())
    }

    /// Adds each random stream again under earlier seeds, each with the index at which it ends.
    pub(crate) fn add_earlier(&mut self, seeds: impl Fn(&StreamName) -> Vec<(u64, u64)>) {
        let mut earlier = Vec::new();
        for stream in self.all.iter().filter(|stream| stream.is_random()) {
            for (seed, end) in seeds(&stream.name) {
                let mut again = stream.clone();
                again.name.strategy = BASELINE.to_owned();
                (again.name.seed, again.name.total) = (Some(seed), Some(end));
                earlier.push(again);
            }
        }
        self.all.extend(earlier);
    }

    /// Takes over the streams of a run that is resumed. An earlier release may have chosen them.
    pub(crate) fn adopt(&mut self, names: &[StreamName]) -> Result<(), Halt> {
        let stream = |name: &StreamName| {
            let like = match self.all.iter().find(|stream| stream.name.is_like(name)) {
                Some(like) => like.clone(),
                None => {
                    let source =
                        Source::Generator(name.generator.parse().map_err(Halt::bad_input)?);
                    let chain = name.hardening.parse().map_err(Halt::bad_input)?;
                    Stream::new(String::new(), String::new(), source, chain)
                }
            };
            Ok(Stream {
                name: name.clone(),
                ..like
            })
        };
        self.all = names.iter().map(stream).collect::<Result<_, Halt>>()?;
        Ok(())
    }

    /// A stream's weight. The earlier seeds of one stream share as much as its own seed has.
    pub(super) fn weight(&self, stream: &Stream) -> f64 {
        let rival = |other: &&Stream| {
            other.name.seed.is_some() == stream.name.seed.is_some()
                && other.name.is_like(&stream.name)
        };
        stream.weight / self.all.iter().filter(rival).count().max(1) as f64
    }
}
