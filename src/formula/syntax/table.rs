//! A `[syntaxes.NAME]` table, and the translations into other logics that it may ask for.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::template::Template;
use crate::formula::Connective;

/// A connective without a template is one that the prover lacks.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SyntaxTable {
    /// The preset whose templates stand in for those that are not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    base: Option<String>,
    imp: Option<String>,
    iff: Option<String>,
    and: Option<String>,
    or: Option<String>,
    not: Option<String>,
    r#true: Option<String>,
    r#false: Option<String>,
    /// Necessity in S4. It asks for Gödel's translation.
    #[serde(skip_serializing_if = "Option::is_none")]
    r#box: Option<String>,
    /// The exponential of linear logic. It asks for Girard's translation.
    #[serde(skip_serializing_if = "Option::is_none")]
    bang: Option<String>,
    pub(super) atom: Option<String>,
    pub(super) declare: Option<String>,
    pub(super) formula: Option<String>,
}

pub(super) static PRESET_TABLES: LazyLock<BTreeMap<String, SyntaxTable>> =
    LazyLock::new(|| toml::from_str(include_str!("presets.toml")).expect("the presets are valid"));

impl SyntaxTable {
    /// The table with its base filled in.
    pub(super) fn complete(&self) -> Result<SyntaxTable, String> {
        let own = self.clone();
        let Some(name) = &self.base else {
            return Ok(own);
        };
        let base = PRESET_TABLES.get(name).ok_or_else(|| {
            let names: Vec<&str> = PRESET_TABLES.keys().map(String::as_str).collect();
            format!("`base` is `{name}`; it takes one of {}", names.join(", "))
        })?;
        let base = base.complete()?;
        Ok(SyntaxTable {
            base: None,
            imp: own.imp.or(base.imp),
            iff: own.iff.or(base.iff),
            and: own.and.or(base.and),
            or: own.or.or(base.or),
            not: own.not.or(base.not),
            r#true: own.r#true.or(base.r#true),
            r#false: own.r#false.or(base.r#false),
            r#box: own.r#box.or(base.r#box),
            bang: own.bang.or(base.bang),
            atom: own.atom.or(base.atom),
            declare: own.declare.or(base.declare),
            formula: own.formula.or(base.formula),
        })
    }

    /// The template of a connective, after any translation.
    pub(super) fn template(&self, connective: Connective) -> Result<Option<Template>, String> {
        use Connective::{And, False, Iff, Imp, Not, Or, True};
        let (key, text, holes): (_, _, &[&str]) = match connective {
            Imp => ("imp", &self.imp, &["a", "b"]),
            Iff => ("iff", &self.iff, &["a", "b"]),
            And => ("and", &self.and, &["a", "b"]),
            Or => ("or", &self.or, &["a", "b"]),
            Not => ("not", &self.not, &["a"]),
            True => ("true", &self.r#true, &[]),
            False => ("false", &self.r#false, &[]),
        };
        let Some(text) = text else {
            return Ok(None);
        };
        let plain = Template::new(key, text, holes, holes.len())?;
        Ok(Some(match (connective, unary("bang", &self.bang)?) {
            (_, Some(_)) if self.r#box.is_some() => {
                return Err("give `box` or `bang`, not both".to_owned());
            }
            (Not | Iff, Some(_)) => {
                return Err(format!(
                    "with `bang`, leave out `{key}`: it is written with `imp`"
                ));
            }
            (Imp, Some(bang)) => plain.with_wrapped(0, &bang),
            (Or, Some(bang)) => plain.with_wrapped(0, &bang).with_wrapped(1, &bang),
            (Imp | Iff | Not, None) => self.boxed(plain)?,
            _ => plain,
        }))
    }

    /// The template inside the box, if there is one.
    pub(super) fn boxed(&self, plain: Template) -> Result<Template, String> {
        Ok(match unary("box", &self.r#box)? {
            Some(necessary) => necessary.around(&plain),
            None => plain,
        })
    }
}

fn unary(key: &str, text: &Option<String>) -> Result<Option<Template>, String> {
    text.as_ref()
        .map(|text| Template::new(key, text, &["a"], 1))
        .transpose()
}
