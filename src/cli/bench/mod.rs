//! The `bench` command.

mod contender;

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::exit::{Ending, Exit, Stop};
use super::output::{print, say};
use super::provers::SetupArgs;
use super::signals::Supervision;
use crate::generate::Spec;
use crate::judge::Target;
use crate::prove::Prover;
use crate::record::Timing;
use crate::report::bench::{Cell, Series, as_csv, as_html, as_table};
use contender::Contender;

const BUILT_IN_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
pub(super) struct Args {
    /// A built-in prover, timed in this process [default: hprove]
    #[arg(long, value_name = "PROVER")]
    with: Vec<String>,
    /// A prover of the config, timed as a subprocess; or else a built-in one
    #[arg(long = "prover", value_name = "NAME")]
    provers: Vec<String>,
    /// The sizes of the scalability table, where Positive is taut:N and Mix is imp:N/2
    #[arg(long, alias = "size", value_name = "SIZES", default_value = "10..13")]
    sizes: String,
    /// Measure time against size on this generator, in place of the scalability table
    #[arg(long = "gen", value_name = "SPEC", conflicts_with = "sizes")]
    generators: Vec<Spec>,
    /// The seed of a random generator
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Also write the measurements as CSV; with -, in place of the table
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Also write the table with plots, as one HTML file
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    setup: SetupArgs,
}

fn save(path: &Path, content: &[u8]) -> Result<(), Stop> {
    std::fs::write(path, content)
        .map_err(|error| Stop::bad_input(format!("cannot write {}: {error}", path.display())))
}

impl Args {
    pub(super) fn run(self) -> Ending {
        let (lines, supervision) = (self.lines()?, Supervision::start()?);
        let contenders = self.contenders(&supervision)?;
        supervision.listen()?;
        let mut all = Vec::new();
        for (prover, mut contender) in contenders {
            let mut series = Series {
                prover,
                sizes: Vec::new(),
                timing: Timing::default(),
            };
            for (size, specs) in &lines {
                let mut cells = Vec::new();
                for spec in specs {
                    let measure = contender.measure(
                        spec,
                        self.seed,
                        &mut series.timing,
                        &supervision.stop,
                    )?;
                    say(format!(
                        "{} on {spec}: {:.3} s",
                        series.prover, measure.seconds
                    ));
                    cells.push(Cell {
                        spec: spec.to_string(),
                        measure,
                    });
                }
                series.sizes.push((*size, cells));
            }
            all.push(series);
        }
        let (scalability, csv) = (
            self.generators.is_empty(),
            as_csv(&all).map_err(Stop::internal)?,
        );
        match &self.csv {
            Some(path) if path == Path::new("-") => print(&String::from_utf8_lossy(&csv))?,
            other => {
                print(&as_table(&all, scalability))?;
                other.iter().try_for_each(|path| save(path, &csv))?;
            }
        }
        if let Some(path) = &self.html {
            save(path, as_html(&all, scalability)?.as_bytes())?;
        }
        Ok(Exit::Clean)
    }

    /// Each line of the table: a size, and what is measured at it.
    fn lines(&self) -> Result<Vec<(usize, Vec<Spec>)>, Stop> {
        if !self.generators.is_empty() {
            return Ok(self
                .generators
                .iter()
                .flat_map(Spec::by_size)
                .map(|(size, spec)| (size, vec![spec]))
                .collect());
        }
        let spec = |text: String| {
            text.parse::<Spec>()
                .map_err(|error| Stop::bad_input(format!("--sizes: {error}")))
        };
        let line = |(size, positive): (usize, Spec)| {
            Ok((size, vec![positive, spec(format!("imp:{}", size / 2))?]))
        };
        spec(format!("taut:{}", self.sizes))?
            .by_size()
            .map(line)
            .collect()
    }

    fn contenders(&self, supervision: &Supervision) -> Result<Vec<(String, Contender)>, Stop> {
        let built_in = |name: &str| {
            let limit = self.setup.timeout.map_or(BUILT_IN_TIMEOUT, |time| time.0);
            Ok::<_, Stop>((
                name.to_owned(),
                Contender::BuiltIn(name.parse().map_err(Stop::bad_input)?, limit),
            ))
        };
        let mut contenders = self
            .with
            .iter()
            .map(|name| built_in(name))
            .collect::<Result<Vec<_>, _>>()?;
        for name in &self.provers {
            let config = self.setup.load()?;
            contenders.push(match config.prover(name) {
                Err(_) if Prover::names().any(|known| known == name) => built_in(name)?,
                _ => (
                    name.clone(),
                    Contender::Configured(Target::new(
                        self.setup.setup(&config, name)?,
                        &supervision.keeper,
                    )?),
                ),
            });
        }
        if contenders.is_empty() {
            contenders.push(built_in("hprove")?);
        }
        Ok(contenders)
    }
}
