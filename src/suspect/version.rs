//! Which version of a prover is being tested.

use std::path::Path;

use super::oneshot::run_to_end;
use super::output::{Tail, clipped};
use super::process::{End, Process};
use super::{Launch, Limit};
use crate::digest::Digest;

impl Launch {
    /// What its `version` command prints. A Prolog prover adds a digest of its file.
    pub(crate) fn version(&self) -> String {
        let table = &self.setup.table;
        let printed = match &table.prolog {
            _ if !table.version.is_empty() => self.first_line(&table.version),
            Some(_) => self.first_line(&[&table.command[..], &["--version".to_owned()]].concat()),
            None if table.command[0] == "{self}" => {
                Some(format!("proverfuzz {}", env!("CARGO_PKG_VERSION")))
            }
            None => None,
        };
        let printed = printed.unwrap_or_else(|| "not known".to_owned());
        let file = table.prolog.as_ref().map(|prolog| Path::new(&prolog.file));
        match file.and_then(|file| Some((file.file_name()?, std::fs::read(file).ok()?))) {
            Some((name, content)) => format!(
                "{} (digest {}) under {printed}",
                name.display(),
                Digest::of(&content)
            ),
            None => printed,
        }
    }

    fn first_line(&self, argv: &[String]) -> Option<String> {
        let mut output = Tail::default();
        let (end, _) = super::runtime().ok()?.block_on(async {
            let mut process = Process::spawn(self, argv, true).ok()?;
            let limit = Limit::Full(self.setup.table.startup_timeout.0);
            Some(run_to_end(&mut process, limit, || false, |_, line| output.push(line)).await)
        })?;
        let line = output
            .text()
            .lines()
            .next()
            .filter(|_| matches!(end, End::Exited(_)))?;
        Some(clipped(line).to_owned())
    }
}
