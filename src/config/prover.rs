//! A `[provers.NAME]` table.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use regex::Regex;
use serde::{Deserialize, Serialize};

use super::{Kind, Pattern, Size, Time};
use crate::formula::Connective;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mode {
    #[default]
    Session,
    Oneshot,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Logic {
    #[default]
    Intuitionistic,
    Classical,
}

/// When a prover takes part in a run that names none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Role {
    /// Whenever it is installed.
    #[default]
    Real,
    /// When no real prover is installed.
    Demo,
    /// Never.
    Example,
}

/// A prover that the SWI-Prolog driver loads.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Prolog {
    pub(crate) file: String,
    pub(crate) goal: String,
    #[serde(default)]
    pub(crate) operators: Vec<(u16, String, String)>,
    /// What the goal prints, for a goal that succeeds on both verdicts.
    pub(crate) provable: Option<String>,
    pub(crate) unprovable: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ProverTable {
    pub(crate) command: Vec<String>,
    pub(crate) prolog: Option<Prolog>,
    pub(crate) mode: Mode,
    pub(crate) syntax: String,
    pub(crate) connectives: Option<Vec<Connective>>,
    pub(crate) logic: Logic,
    pub(crate) timeout: Time,
    pub(crate) startup_timeout: Time,
    pub(crate) memory: Size,
    pub(crate) semi_decision: bool,
    pub(crate) short_try: Time,
    pub(crate) expected: Vec<Kind>,
    pub(crate) env: BTreeMap<String, String>,
    pub(crate) cwd: Option<PathBuf>,
    pub(crate) extension: Option<String>,
    pub(crate) preamble: Option<String>,
    pub(crate) request: Option<String>,
    pub(crate) ready: Option<Pattern>,
    pub(crate) done: Option<Pattern>,
    pub(crate) provable: Option<Pattern>,
    pub(crate) unprovable: Option<Pattern>,
    pub(crate) unknown: Option<Pattern>,
    pub(crate) setup_error: Option<Pattern>,
    pub(crate) version: Vec<String>,
    pub(crate) install: Option<String>,
    pub(crate) role: Role,
}

impl Default for ProverTable {
    fn default() -> ProverTable {
        ProverTable {
            command: Vec::new(),
            prolog: None,
            mode: Mode::default(),
            syntax: "native".to_owned(),
            connectives: None,
            logic: Logic::default(),
            timeout: Time(Duration::from_secs(2)),
            startup_timeout: Time(Duration::from_secs(10)),
            memory: Size(512 << 20),
            semi_decision: false,
            short_try: Time(Duration::from_millis(30)),
            expected: Vec::new(),
            env: BTreeMap::new(),
            cwd: None,
            extension: None,
            preamble: None,
            request: None,
            ready: None,
            done: None,
            provable: None,
            unprovable: None,
            unknown: None,
            setup_error: None,
            version: Vec::new(),
            install: None,
            role: Role::default(),
        }
    }
}

impl ProverTable {
    /// Whether the keys make sense together.
    pub(super) fn validate(&self) -> Result<(), &'static str> {
        let oneshot = self.mode == Mode::Oneshot;
        let talks = self.preamble.is_some()
            || self.request.is_some()
            || self.ready.is_some()
            || self.done.is_some();
        let patterns = self.provable.is_some();
        let takes_formula = self
            .command
            .iter()
            .any(|word| word.contains("{file}") || word.contains("{formula}"));
        let prolog = self.prolog.as_ref();
        let faults = [
            (
                self.command.is_empty() && prolog.is_none(),
                "give `command`, such as [\"python3\", \"mine.py\"], or `prolog.file` and `prolog.goal`",
            ),
            (
                patterns != self.unprovable.is_some(),
                "give both `provable` and `unprovable`",
            ),
            (
                prolog
                    .is_some_and(|prolog| prolog.provable.is_some() != prolog.unprovable.is_some()),
                "give both `prolog.provable` and `prolog.unprovable`",
            ),
            (
                prolog.is_some() && (oneshot || talks || patterns),
                "the Prolog driver holds the dialogue itself; remove `mode`, the templates and the patterns, and use `prolog.provable` for a printed verdict",
            ),
            (
                prolog.is_some() && self.syntax == "native",
                "Prolog groups `->` and `|` in its own way; set `syntax` to \"lwb\", \"otten\", \"fcube\" or a table of yours",
            ),
            (
                oneshot && talks,
                "`preamble`, `request`, `ready` and `done` belong to sessions; remove them or `mode`",
            ),
            (
                oneshot && !patterns,
                "a oneshot prover needs the patterns `provable` and `unprovable`",
            ),
            (
                !patterns && (self.done.is_some() || self.unknown.is_some()),
                "`done` and `unknown` need the patterns `provable` and `unprovable`",
            ),
            (
                !oneshot && takes_formula,
                "{file} and {formula} in `command` need mode = \"oneshot\"",
            ),
            (
                self.request
                    .as_ref()
                    .is_some_and(|request| !request.contains("{formula}")),
                "`request` lacks {formula}",
            ),
            (
                self.extension
                    .as_ref()
                    .is_some_and(|text| text.contains('/')),
                "`extension` is only the end of a file name, such as \"p\"",
            ),
        ];
        faults
            .into_iter()
            .find(|(holds, _)| *holds)
            .map_or(Ok(()), |(_, message)| Err(message))
    }

    /// The table with `${VAR}` expanded, and its own paths made absolute from `folder`.
    pub(super) fn resolved(&self, folder: &Path) -> Result<ProverTable, String> {
        let mut table = self.clone();
        let words = table
            .command
            .iter_mut()
            .chain(&mut table.version)
            .chain(table.env.values_mut());
        for word in words.chain(table.prolog.as_mut().map(|prolog| &mut prolog.file)) {
            *word = expand(word)?;
        }
        let cwd = table
            .cwd
            .as_ref()
            .map(|cwd| expand(&cwd.to_string_lossy()))
            .transpose()?;
        table.cwd = Some(cwd.map_or(folder.to_owned(), |cwd| folder.join(cwd)));
        let programs = table
            .command
            .first_mut()
            .into_iter()
            .chain(table.version.first_mut());
        let programs = programs.filter(|program| program.contains('/'));
        for path in programs.chain(table.prolog.as_mut().map(|prolog| &mut prolog.file)) {
            if !path.starts_with("{adapters}") {
                *path = folder.join(&*path).to_string_lossy().into_owned();
            }
        }
        if table.command.is_empty() {
            table.command.push("swipl".to_owned());
        }
        Ok(table)
    }
}

/// Expands `${VAR}`. `$${` stands for `${`.
pub(super) fn expand(text: &str) -> Result<String, String> {
    static VARIABLE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\$\$\{|\$\{(\w+)\}").expect("valid"));
    let mut unset = None;
    let expanded = VARIABLE.replace_all(text, |found: &regex::Captures<'_>| match found.get(1) {
        Some(name) => std::env::var(name.as_str()).unwrap_or_else(|_| {
            unset = Some(format!("{} is not set", name.as_str()));
            String::new()
        }),
        None => "${".to_owned(),
    });
    unset.map_or(Ok(expanded.into_owned()), Err)
}
