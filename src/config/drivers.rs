//! The `prolog` and `python` keys of a prover that one of our drivers loads.

use serde::{Deserialize, Serialize};

/// A prover that the SWI-Prolog driver loads.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Prolog {
    /// In the order of loading.
    #[serde(rename = "file", with = "one_or_more")]
    pub(crate) files: Vec<String>,
    /// Clauses and directives that are loaded before the files.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) setup: Option<String>,
    pub(crate) goal: String,
    #[serde(default)]
    pub(crate) operators: Vec<(u16, String, String)>,
    /// What the goal prints, for a goal that succeeds on both verdicts.
    pub(crate) provable: Option<String>,
    pub(crate) unprovable: Option<String>,
}

/// A library that the Python driver calls.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Python {
    #[serde(default)]
    pub(crate) setup: String,
    pub(crate) call: String,
    /// Folders for the module path. Resolving a table adds the config's own.
    #[serde(default, with = "one_or_more")]
    pub(crate) path: Vec<String>,
}

/// A list of paths, in which a single one needs no brackets.
mod one_or_more {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a path, or a list of paths")]
    enum Written {
        One(String),
        More(Vec<String>),
    }

    pub(super) fn serialize<S: Serializer>(paths: &[String], to: S) -> Result<S::Ok, S::Error> {
        match paths {
            [one] => one.serialize(to),
            more => more.serialize(to),
        }
    }

    pub(super) fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Vec<String>, D::Error> {
        Ok(match Written::deserialize(from)? {
            Written::One(path) => vec![path],
            Written::More(paths) => paths,
        })
    }
}
