//! How often `blame` names the place of a planted fault.
//!
//! A fault removes one clause or one goal, chosen at random, from a copy of a Prolog prover. It
//! counts if a short campaign has a finding that the prover as written does not fail. The guilty
//! place is the clause that lost a goal, or the predicate that lost a clause.

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use clap::Parser;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use serde::Deserialize;
use toml::{Table, Value};

const HERE: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Parser)]
struct Args {
    /// Prolog provers of the config
    #[arg(required = true)]
    provers: Vec<String>,
    #[arg(long, default_value = "provers.toml")]
    config: PathBuf,
    /// How many faults to blame in each prover
    #[arg(long, default_value_t = 30)]
    faults: usize,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The budget of each blame
    #[arg(long, default_value = "8s")]
    budget: String,
    /// The budget of each campaign
    #[arg(long, default_value = "1s")]
    search: String,
    /// Keep the copies and their results in this folder
    #[arg(long)]
    keep: Option<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Deserialize)]
struct Fault {
    file: PathBuf,
    line: u64,
    predicate: String,
    kind: String,
    description: String,
    from: usize,
    to: usize,
    bytes: Vec<u8>,
}

/// A prover whose table no longer depends on where its config is.
struct Prover {
    name: String,
    config: Table,
    listed: Vec<PathBuf>,
    sources: BTreeSet<PathBuf>,
    faults: Vec<Fault>,
}

fn proverfuzz(folder: &Path, line: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_proverfuzz"));
    let command = command.args(line.split(' ')).current_dir(folder);
    command.output().expect("the binary starts")
}

fn json(path: &Path) -> Option<serde_json::Value> {
    serde_json::from_slice(&fs::read(path).ok()?).ok()
}

fn text(value: &Value) -> String {
    value.as_str().map_or(value.to_string(), str::to_owned)
}

fn resolved(config: &Path, file: &str) -> PathBuf {
    let file = file.replace("{adapters}", &format!("{HERE}/adapters"));
    let expand = |file: String, (name, value): (String, String)| {
        file.replace(&format!("${{{name}}}"), &value)
    };
    let file = config.with_file_name(std::env::vars().fold(file, expand));
    let missing = |error| panic!("{}: {error}", file.display());
    file.canonicalize().unwrap_or_else(missing)
}

impl Prover {
    fn load(path: &Path, name: &str) -> Prover {
        let config = fs::read_to_string(path).expect("--config names a file");
        let config: Table = config.parse().expect("the config is TOML");
        let prolog = config["provers"].get(name).and_then(|it| it.get("prolog"));
        let prolog = prolog.unwrap_or_else(|| panic!("{name} is no Prolog prover of the config"));
        let listed = match &prolog["file"] {
            Value::Array(files) => files.iter().map(|it| resolved(path, &text(it))).collect(),
            file => vec![resolved(path, &text(file))],
        };
        let mut swipl = Command::new("swipl");
        swipl.args(["-q", "-f", "none", &format!("{HERE}/adapters/driver.pl")]);
        swipl.args(["--", "proverfuzz_faults:list(F)", "1000000000", "", ""]);
        swipl.args(["file", &format!("{HERE}/benches/blame/faults.pl")]);
        let operators = prolog.get("operators").and_then(Value::as_array);
        for operator in operators.into_iter().flatten().filter_map(Value::as_array) {
            swipl.arg("op").args(operator.iter().map(text));
        }
        if let Some(setup) = prolog.get("setup") {
            swipl.arg("setup").arg(text(setup));
        }
        for file in &listed {
            swipl.arg("file").arg(file);
        }
        swipl.env("LC_ALL", "C.UTF-8").stderr(Stdio::null());
        let child = swipl.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = child.expect("swipl is installed");
        let mut requests = child.stdin.take().expect("it is piped");
        requests.write_all(b"ask(all).\n").expect("swipl reads");
        drop(requests);
        let output = child.wait_with_output().expect("swipl ends").stdout;
        let lines = || output.split(|&byte| byte == b'\n');
        let files = lines().filter_map(|line| serde_json::from_slice::<PathBuf>(line).ok());
        Prover {
            name: name.to_owned(),
            sources: files
                .chain(listed.clone())
                .filter(|it| it.is_file())
                .collect(),
            faults: lines().flat_map(serde_json::from_slice).collect(),
            config,
            listed,
        }
    }

    /// Writes copies of the sources, with the fault if there is one, and a config for them.
    fn copy(&self, folder: &Path, config_name: &str, fault: Option<&Fault>) {
        let root = folder.join(config_name).with_extension("");
        let copy = |file: &Path| root.join(file.strip_prefix("/").expect("it is absolute"));
        for file in &self.sources {
            let mut bytes = fs::read(file).expect("it was loaded");
            if let Some(fault) = fault.filter(|fault| fault.file == *file) {
                bytes.splice(fault.from..fault.to, fault.bytes.clone());
            }
            let made = fs::create_dir_all(copy(file).with_file_name(""));
            made.and_then(|()| fs::write(copy(file), bytes))
                .expect("the folder is writable");
        }
        let files = self.listed.iter().map(|it| copy(it).display().to_string());
        let mut config = self.config.clone();
        config["provers"][&self.name]["prolog"]["file"] = files.collect::<Vec<_>>().into();
        fs::write(folder.join(config_name), config.to_string()).expect("the folder is writable");
    }

    /// The rank of the guilty place, from 1, if blame lists it; None if the fault does not show.
    fn trial(&self, fault: &Fault, folder: &Path, args: &Args) -> Option<(String, Option<usize>)> {
        self.copy(folder, "faulty.toml", Some(fault));
        self.copy(folder, "sound.toml", None);
        let (name, search, seed) = (&self.name, &args.search, args.seed);
        let limits = format!("--budget {search} --shrink-budget {search} --timeout 0.5s --jobs 1");
        let run =
            format!("run --config faulty.toml --prover {name} --seed {seed} {limits} --out out");
        proverfuzz(folder, &run);
        let summary = json(&folder.join("out/summary.json"))?;
        let mut ids = summary["findings"]
            .as_array()?
            .iter()
            .filter_map(|it| it["id"].as_str());
        let replay = |id| proverfuzz(folder, &format!("replay out {id} --config sound.toml"));
        let id = ids.find(|&id| replay(id).status.success())?;
        proverfuzz(folder, &format!("blame out {id} --budget {}", args.budget));
        let is_guilty = |place: &serde_json::Value| {
            place["name"] == *fault.predicate
                && (fault.kind == "clause" || place["line"] == fault.line)
        };
        let blame = json(&folder.join(format!("out/findings/{id}/blame.json")));
        let rank = blame.and_then(|it| it["places"].as_array()?.iter().position(is_guilty));
        Some((id.to_owned(), rank.map(|at| at + 1)))
    }
}

fn main() {
    let args = Args::parse();
    let scratch = tempfile::tempdir().expect("there is a temporary folder");
    let root = std::path::absolute(args.keep.as_deref().unwrap_or(scratch.path()));
    let root = root.expect("it has a path");
    let mut ranks = Vec::new();
    for name in &args.provers {
        let mut prover = Prover::load(&args.config, name);
        assert!(
            !prover.faults.is_empty(),
            "{name} does not load; try `proverfuzz doctor`"
        );
        prover
            .faults
            .shuffle(&mut rand_chacha::ChaCha8Rng::seed_from_u64(args.seed));
        let trials = prover
            .faults
            .iter()
            .enumerate()
            .filter_map(|(number, fault)| {
                let folder = root.join(format!("{name}-{number}"));
                Some((number, fault, prover.trial(fault, &folder, &args)?))
            });
        for (number, fault, (finding, rank)) in trials.take(args.faults) {
            let shown = rank.map_or("-".to_owned(), |rank| rank.to_string());
            let Fault {
                line,
                predicate,
                description,
                ..
            } = fault;
            println!("{shown}\t{name}-{number}\t{finding}\t{line}\t{predicate}\t{description}");
            ranks.push((name, fault.kind.clone(), rank));
        }
    }
    let names = args.provers.iter().map(String::as_str);
    for group in names.chain(["clause", "goal", "all"]) {
        let own = ranks
            .iter()
            .filter(|(name, kind, _)| [name.as_str(), kind.as_str(), "all"].contains(&group));
        let own: Vec<Option<usize>> = own.map(|&(.., rank)| rank).collect();
        let within = |top| own.iter().flatten().filter(|&&rank| rank <= top).count();
        let (all, first, three) = (own.len(), within(1), within(3));
        println!("{group}: of {all} faults, {first} first and {three} in the top three");
    }
}
