//! The order of the modules, and of the files within them, as docs/architecture.md gives it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex::Regex;

/// In the public library, a `mod.rs` defines the type that its files work on.
const LIBRARY: [&str; 5] = ["formula", "check", "prove", "transform", "generate"];

type Module = Vec<String>;

/// Each module's code, without comments and unit tests.
fn read(folder: &Path, parent: &Module, all: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let stem = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let own = [&parent[..], std::slice::from_ref(&stem)].concat();
        if path.is_dir() {
            read(&path, &own, all);
        } else if path.extension().is_some_and(|end| end == "rs")
            && !["lib", "main", "tests"].contains(&&*stem)
        {
            let text = fs::read_to_string(&path).unwrap();
            let code = text
                .split("#[cfg(test)]\nmod tests {")
                .next()
                .unwrap()
                .lines();
            let code: Vec<&str> = code
                .filter(|line| !line.trim_start().starts_with("//"))
                .collect();
            all.insert(
                if stem == "mod" { parent.clone() } else { own },
                code.join("\n"),
            );
        }
    }
}

/// The paths of a `use` tree or of a plain path, from its start.
fn paths(text: &str) -> Vec<Module> {
    let (mut all, mut stack, mut current) = (Vec::new(), Vec::<Module>::new(), Module::new());
    let tokens = Regex::new(r"^\s*(\w+|::|[{},])").unwrap();
    let (mut rest, mut may_go_on) = (text, true);
    while let Some(found) = tokens.captures(rest) {
        rest = &rest[found[0].len()..];
        match &found[1] {
            "::" => may_go_on = true,
            "{" if may_go_on => stack.push(current.clone()),
            end @ ("," | "}") if !stack.is_empty() => {
                all.extend((!may_go_on).then(|| current.clone()));
                current = stack.last().unwrap().clone();
                may_go_on = true;
                if end == "}" && stack.pop().is_some() && stack.is_empty() {
                    return all;
                }
            }
            word if may_go_on && word != "," && word != "}" => {
                current.push(word.to_owned());
                may_go_on = false;
            }
            _ if stack.is_empty() => break,
            _ => {}
        }
    }
    all.push(current);
    all
}

struct Source(BTreeMap<Module, String>);

impl Source {
    /// Each path that a module names, made absolute, and whether it is only passed on.
    fn named(&self, module: &Module) -> Vec<(Module, bool)> {
        let start = Regex::new(r"(pub(?:\(\w+\))? use |[^:\w])(\w+)::").unwrap();
        let code = format!("\n{}", self.0[module]);
        let mut all = Vec::new();
        for found in start.captures_iter(&code) {
            let is_child = self
                .0
                .contains_key(&[&module[..], &[found[2].to_owned()]].concat());
            if !is_child && !["crate", "super"].contains(&&found[2]) {
                continue;
            }
            for path in paths(&code[found.get(2).unwrap().start()..]) {
                let mut absolute = module.clone();
                for part in path {
                    match &*part {
                        "crate" => absolute.clear(),
                        "super" => drop(absolute.pop()),
                        "self" => {}
                        _ => absolute.push(part),
                    }
                }
                all.push((absolute, found[1].starts_with("pub")));
            }
        }
        all
    }

    /// The module that defines what a path names.
    fn home(&self, path: &[String]) -> Option<Module> {
        let length = (1..=path.len())
            .rev()
            .find(|&length| self.0.contains_key(&path[..length]))?;
        let module = path[..length].to_vec();
        let passed_on = |(other, passed): &(Module, bool)| {
            *passed && other != path && other.last() == path.get(length)
        };
        match self.named(&module).into_iter().find(passed_on) {
            Some((other, _)) => self.home(&other),
            None => Some(module),
        }
    }

    fn uses(&self) -> BTreeMap<Module, BTreeSet<Module>> {
        let mut homes = BTreeMap::new();
        let mut of = |module: &Module| {
            let used = self.named(module).into_iter().filter(|(_, passed)| !passed);
            let used = used.filter_map(|(path, _)| {
                homes
                    .entry(path.clone())
                    .or_insert_with(|| self.home(&path))
                    .clone()
            });
            used.filter(|home| home != module).collect()
        };
        self.0
            .keys()
            .map(|module| (module.clone(), of(module)))
            .collect()
    }
}

/// What is out of order, given the modules from first to last.
fn faults(source: &Source, order: &[String]) -> Vec<String> {
    let (mut uses, mut faults) = (source.uses(), Vec::new());
    let place = |module: &Module| order.iter().position(|name| *name == module[0]);
    for (module, used) in &uses {
        match place(module) {
            None => faults.push(format!("{} is not in the table", module[0])),
            own => faults.extend(used.iter().filter(|other| place(other) > own).map(|other| {
                format!(
                    "{} uses {}, which comes later",
                    module.join("::"),
                    other.join("::")
                )
            })),
        }
    }
    for (module, used) in uses
        .iter_mut()
        .filter(|(module, _)| LIBRARY.contains(&&*module[0]))
    {
        used.retain(|other| !module.starts_with(other) && !other.starts_with(module));
    }
    let is_on_a_cycle = |start: &&Module| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![*start]);
        while let Some(module) = next.pop() {
            next.extend(uses[module].iter().filter(|other| seen.insert(*other)));
        }
        seen.contains(start)
    };
    let cycle: Vec<String> = uses
        .keys()
        .filter(is_on_a_cycle)
        .map(|module| module.join("::"))
        .collect();
    faults
        .extend((!cycle.is_empty()).then(|| format!("these use each other: {}", cycle.join(", "))));
    faults
}

#[test]
fn a_module_uses_only_those_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut all = BTreeMap::new();
    read(&root.join("src"), &Module::new(), &mut all);
    let manual = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let rows = manual
        .lines()
        .skip_while(|line| !line.starts_with("| Module"))
        .take_while(|line| line.starts_with('|'));
    let names = rows
        .skip(2)
        .flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2));
    assert_eq!(
        faults(&Source(all), &names.map(String::from).collect::<Vec<_>>()),
        [""; 0]
    );
}

#[test]
fn a_backward_import_and_a_cycle_are_seen() {
    let files = [
        ("early", "use crate::{late::Thing};"),
        ("late", "pub(crate) use one::Thing;"),
        ("late one", "use super::two::{self, Other};"),
        ("late two", "fn other(thing: super::Thing) {}"),
    ];
    let source = Source(
        files
            .map(|(name, code)| (name.split(' ').map(String::from).collect(), code.to_owned()))
            .into(),
    );
    assert_eq!(
        faults(&source, &["early".to_owned(), "late".to_owned()]),
        [
            "early uses late::one, which comes later",
            "these use each other: late::one, late::two"
        ]
    );
}
