//! The `list` command.

use std::io::{self, Write};

use crate::cli::exit::{Ending, Exit, Stop};
use crate::formula::Connective;
use crate::generate::{GENERATORS, OPTIONS, bug_origins, family_names};
use crate::prove;
use crate::transform::TRANSFORMERS;

pub(super) fn run() -> Ending {
    let generators = GENERATORS.iter().map(|generator| {
        let text = match generator.options {
            [] => generator.summary.to_owned(),
            options => format!("{} [{}]", generator.summary, options.join(", ")),
        };
        (generator.name, text)
    });
    let options = OPTIONS
        .iter()
        .map(|&(form, summary)| (form, summary.to_owned()));
    let families = family_names().map(|(code, name)| (code, name.to_owned()));
    let transformers = TRANSFORMERS
        .iter()
        .map(|step| (step.name, step.summary.to_owned()));
    let none = ("none", "leaves the formula as it is".to_owned());
    let provers = prove::entries().map(|entry| {
        let symbols: Vec<_> = entry
            .language
            .iter()
            .map(|connective| connective.symbol())
            .collect();
        let text = match entry.language.len() < Connective::ALL.len() {
            true => format!("{} [only {}]", entry.summary, symbols.join(" ")),
            false => entry.summary.to_owned(),
        };
        (entry.name, text)
    });
    let sections = [
        section(
            "Generators (gen, count, run --gen), written NAME:SIZE[,OPTION]... with SIZE as 6 or 1..6",
            generators,
        ),
        section("Options of generators", options),
        section("Families (family:N,name=NAME)", families),
        section(
            "Bugs (bugs:N,without=NAME)",
            bug_origins().map(|(name, origin)| (name, origin.to_owned())),
        ),
        section(
            "Transformers (transform, run --harden), joined by +",
            transformers.chain([none]),
        ),
        section(
            "Built-in provers (prove --with, count --with, serve, run --gold)",
            provers,
        ),
    ];
    io::stdout()
        .write_all(sections.join("\n").as_bytes())
        .map_err(Stop::output)?;
    Ok(Exit::Clean)
}

fn section(title: &str, rows: impl Iterator<Item = (&'static str, String)>) -> String {
    let rows: String = rows
        .map(|(name, text)| format!("  {name:<21} {text}\n"))
        .collect();
    format!("{title}:\n{rows}")
}
