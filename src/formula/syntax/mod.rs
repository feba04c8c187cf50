//! A prover's syntax, as data: a template for each connective, constant and atom.
//!
//! A formula reaches a prover in two steps. [`Syntax::adapt`] gives an equivalent formula with
//! only the prover's connectives and with harmless atom names; [`Syntax::render`] spells it.

mod lower;
mod names;
mod template;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::{Connective, Formula, Node};
use lower::Lowering;
use template::{Piece, Template};

/// A `[syntaxes.NAME]` table. A connective without a template is one that the prover lacks.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SyntaxTable {
    imp: Option<String>,
    iff: Option<String>,
    and: Option<String>,
    or: Option<String>,
    not: Option<String>,
    r#true: Option<String>,
    r#false: Option<String>,
    atom: Option<String>,
    declare: Option<String>,
    formula: Option<String>,
}

impl SyntaxTable {
    fn template(&self, connective: Connective) -> (&'static str, &Option<String>) {
        match connective {
            Connective::Imp => ("imp", &self.imp),
            Connective::Iff => ("iff", &self.iff),
            Connective::And => ("and", &self.and),
            Connective::Or => ("or", &self.or),
            Connective::Not => ("not", &self.not),
            Connective::True => ("true", &self.r#true),
            Connective::False => ("false", &self.r#false),
        }
    }
}

/// Why a formula cannot be put to a prover.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Inexpressible {
    #[error("the prover's syntax has no `{}`, and nothing equivalent to it", .0.symbol())]
    Lacks(Connective),
    #[error("rewriting the connectives that the syntax lacks would make the formula too large")]
    Explodes,
}

#[derive(Clone, Debug)]
struct Templates {
    connectives: BTreeMap<Connective, Template>,
    atom: Template,
    declare: Template,
    formula: Template,
}

#[derive(Clone, Debug)]
pub(crate) struct Syntax {
    /// None for the native syntax, which has a printer of its own.
    templates: Option<Templates>,
    takes: Vec<Connective>,
    lowering: Lowering,
    /// Words of the templates, which no atom may be called.
    reserved: Vec<String>,
}

static PRESET_TABLES: LazyLock<BTreeMap<String, SyntaxTable>> =
    LazyLock::new(|| toml::from_str(include_str!("presets.toml")).expect("the presets are valid"));

impl Syntax {
    pub(crate) const PRESETS: [&str; 6] = ["native", "tptp", "fcube", "lwb", "otten", "coq"];

    pub(crate) fn preset(name: &str) -> Option<Syntax> {
        if name == "native" {
            return Some(Syntax::taking(None, Connective::ALL.to_vec(), Vec::new()));
        }
        Syntax::from_table(PRESET_TABLES.get(name)?).ok()
    }

    pub(crate) fn from_table(table: &SyntaxTable) -> Result<Syntax, String> {
        let mut connectives = BTreeMap::new();
        for connective in Connective::ALL {
            let holes: &[&str] = match connective {
                Connective::True | Connective::False => &[],
                Connective::Not => &["a"],
                _ => &["a", "b"],
            };
            if let (key, Some(text)) = table.template(connective) {
                connectives.insert(connective, Template::new(key, text, holes, holes.len())?);
            }
        }
        let atom = table.atom.as_deref().unwrap_or("{name}");
        let formula = table
            .formula
            .as_deref()
            .unwrap_or("{declarations}{formula}");
        let templates = Templates {
            connectives,
            atom: Template::new("atom", atom, &["name", "n"], 0)?,
            declare: Template::new(
                "declare",
                table.declare.as_deref().unwrap_or(""),
                &["atom"],
                0,
            )?,
            formula: Template::new("formula", formula, &["formula", "declarations"], 1)?,
        };
        if !templates.atom.has_hole(0) && !templates.atom.has_hole(1) {
            return Err("`atom` needs {name} or {n}, or all atoms would read alike".to_owned());
        }
        if templates.connectives.is_empty() {
            return Err(
                "no connective has a template; start with imp = \"({a} -> {b})\"".to_owned(),
            );
        }
        let all = templates
            .connectives
            .values()
            .chain([&templates.declare, &templates.formula]);
        let reserved = all
            .flat_map(Template::words)
            .filter(|word| names::is_plain(word));
        let reserved = reserved.map(str::to_owned).collect();
        let takes = templates.connectives.keys().copied().collect();
        Ok(Syntax::taking(Some(templates), takes, reserved))
    }

    fn taking(
        templates: Option<Templates>,
        takes: Vec<Connective>,
        reserved: Vec<String>,
    ) -> Syntax {
        Syntax {
            templates,
            lowering: Lowering::onto(&takes),
            takes,
            reserved,
        }
    }

    /// The connectives and constants that need no rewriting.
    pub(crate) fn takes(&self) -> &[Connective] {
        &self.takes
    }

    /// The same syntax without the connectives that are not listed.
    pub(crate) fn restricted(mut self, listed: &[Connective]) -> Syntax {
        self.takes.retain(|connective| listed.contains(connective));
        Syntax::taking(self.templates, self.takes, self.reserved)
    }

    /// An equivalent formula, up to the names of atoms, that [`Syntax::render`] can spell.
    pub(crate) fn adapt<'a>(
        &self,
        formula: &'a Formula,
    ) -> Result<Cow<'a, Formula>, Inexpressible> {
        let mut adapted = Cow::Borrowed(formula);
        if formula.first_outside(&self.takes).is_some() {
            adapted = Cow::Owned(self.lowering.apply(formula)?);
        }
        if self
            .templates
            .as_ref()
            .is_some_and(|templates| templates.atom.has_hole(1))
        {
            return Ok(Cow::Owned(names::numbered(&adapted)));
        }
        Ok(names::harmless(&adapted, &self.reserved).map_or(adapted, Cow::Owned))
    }

    /// The text of a formula that [`Syntax::adapt`] gave.
    pub(crate) fn render(&self, formula: &Formula) -> String {
        match &self.templates {
            Some(templates) => templates.render(formula),
            None => formula.to_string(),
        }
    }

    /// The text of any formula. The native syntax keeps the names of its atoms here.
    pub(crate) fn print(&self, formula: &Formula) -> Result<String, Inexpressible> {
        if self.templates.is_none() && self.takes.len() == Connective::ALL.len() {
            return Ok(formula.to_string());
        }
        self.adapt(formula).map(|adapted| self.render(&adapted))
    }
}

impl Templates {
    fn render(&self, formula: &Formula) -> String {
        let mut out = String::with_capacity(8 * formula.nodes().len());
        self.formula.fill(&mut out, |out, hole| match hole {
            0 => self.body(formula, out),
            _ if self.declare.pieces().is_empty() => {}
            _ => {
                for atom in formula.atoms() {
                    self.declare
                        .fill(out, |out, _| self.atom(formula, atom, out));
                }
            }
        });
        out
    }

    fn atom(&self, formula: &Formula, atom: u32, out: &mut String) {
        self.atom
            .fill(out, |out, hole| match (hole, &formula.names) {
                (0, Some(names)) => out.push_str(&names[atom as usize]),
                (0, None) => {
                    out.push('p');
                    out.push_str(itoa::Buffer::new().format(atom));
                }
                _ => out.push_str(itoa::Buffer::new().format(atom)),
            });
    }

    fn body(&self, formula: &Formula, out: &mut String) {
        // Each open node with the pieces of its template that are still to be written.
        let mut open: Vec<(Node, std::slice::Iter<'_, Piece>)> = Vec::with_capacity(16);
        let mut next = Some(formula.root());
        loop {
            match next.take().map(|id| formula.node(id)) {
                Some(Node::Atom(atom)) => self.atom(formula, atom, out),
                Some(node) => {
                    let template = node.connective().map(|own| &self.connectives[&own]);
                    open.extend(template.map(|template| (node, template.pieces().iter())));
                }
                None => {}
            }
            let Some((node, pieces)) = open.last_mut() else {
                return;
            };
            match pieces.next() {
                Some(Piece::Text(text)) => out.push_str(text),
                Some(Piece::Hole(child)) => next = node.children().nth(*child),
                None => drop(open.pop()),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn print(preset: &str, text: &str) -> String {
        Syntax::preset(preset)
            .unwrap()
            .print(&text.parse().unwrap())
            .unwrap()
    }

    fn custom(table: &str) -> Result<Syntax, String> {
        Syntax::from_table(&toml::from_str(table).unwrap())
    }

    #[test]
    fn presets_spell_every_connective() {
        let text = "(~p0 & p1 | p0 -> p1) <-> p0";
        for (preset, spelt) in [
            ("native", "(~p0&p1|p0->p1)<->p0"),
            ("fcube", "equiv(im(or(and(non(p0),p1),p0),p1),p0)"),
            ("lwb", "(((((~ p0) & p1) v p0) -> p1) <-> p0)"),
            ("otten", "(((((~ p0) , p1) ; p0) => p1) <=> p0)"),
            (
                "tptp",
                "fof(goal, conjecture, (((((~ p0) & p1) | p0) => p1) <=> p0)).",
            ),
            (
                "coq",
                r"forall p0 : Prop, forall p1 : Prop, (((((~ p0) /\ p1) \/ p0) -> p1) <-> p0)",
            ),
        ] {
            assert_eq!(print(preset, text), spelt);
        }
    }

    #[test]
    fn missing_constants_are_rewritten() {
        assert_eq!(
            print("fcube", "false -> true"),
            "im(and(z1,non(z1)),im(z1,z1))"
        );
    }

    #[test]
    fn atoms_are_never_variables_operators_or_merged() {
        assert_eq!(
            print("fcube", "A -> a -> a0 -> v -> im -> halt -> 1 -> é -> nv1"),
            "im(a1,im(a2,im(a0,im(v0,im(i0,im(h0,im(x0,im(x1,nv1))))))))"
        );
        let syntax = custom("imp = 'p0({a},{b})'").unwrap();
        assert_eq!(
            syntax
                .print(&"a -> b".parse::<Formula>().unwrap().canonical())
                .unwrap(),
            "p0(p2,p1)"
        );
    }

    #[test]
    fn atoms_can_be_numbers() {
        let syntax = custom("imp = 'C {a} {b}'\natom = '{n}'").unwrap();
        assert_eq!(
            syntax.print(&"a -> b -> a".parse().unwrap()).unwrap(),
            "C 1 C 2 1"
        );
        let lacking = syntax.print(&"a | b".parse().unwrap());
        assert_eq!(lacking, Err(Inexpressible::Lacks(Connective::Or)));
    }

    #[test]
    fn a_template_that_would_change_the_formula_is_refused() {
        assert!(custom("imp = '({a} -> {a})'").unwrap_err().contains("{b}"));
        assert!(
            custom("imp = '({a} -> {b})'\natom = 'p'")
                .unwrap_err()
                .contains("alike")
        );
        assert!(custom("not = '~{a}{c}'").unwrap_err().contains("{c}"));
        assert!(
            custom("imp = '{a} -> {b}'")
                .unwrap_err()
                .contains("parentheses")
        );
    }
}
