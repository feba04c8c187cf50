//! From a prover's table to the exact words and bytes that start it and ask it.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use super::{Keeper, Limit, Request, SetupError};
use crate::config::{Mode, Prolog, Setup};

/// Replaces each `{name}` in one pass, so that no value is taken for a hole in its turn.
pub(crate) fn fill(template: &str, holes: &[(&str, &str)]) -> String {
    let mut filled = String::new();
    let mut rest = template;
    while let Some(at) = rest.find('{') {
        let hole = holes.iter().find(|(name, _)| rest[at..].starts_with(name));
        let (name, value) = hole.copied().unwrap_or(("{", "{"));
        filled.extend([&rest[..at], value]);
        rest = &rest[at + name.len()..];
    }
    filled + rest
}

fn driver_arguments(prolog: &Prolog, memory: u64) -> Vec<String> {
    // Growing a stack copies it, so a larger share would hit the memory limit before overflowing.
    let stack_bytes = (memory / 4).max(4 << 20).to_string();
    let printed = |text: &Option<String>| text.clone().unwrap_or_default();
    let mut words: Vec<String> = ["-q", "-f", "none", "--no-tty", "{adapters}/driver.pl", "--"]
        .map(String::from)
        .into();
    words.extend([
        prolog.file.clone(),
        prolog.goal.clone(),
        stack_bytes,
        printed(&prolog.provable),
        printed(&prolog.unprovable),
    ]);
    for (priority, kind, name) in &prolog.operators {
        words.extend([priority.to_string(), kind.clone(), name.clone()]);
    }
    words
}

/// The command, with `{adapters}`, `{file}` and `{formula}` still to be filled.
pub(crate) fn command(setup: &Setup) -> Vec<String> {
    let table = &setup.table;
    let own = std::env::current_exe().unwrap_or_else(|_| "proverfuzz".into());
    let words = table
        .command
        .iter()
        .map(|word| fill(word, &[("{self}", &own.to_string_lossy())]));
    words
        .chain(
            table
                .prolog
                .iter()
                .flat_map(|prolog| driver_arguments(prolog, table.memory.0)),
        )
        .collect()
}

/// What a session is sent first.
pub(crate) fn preamble(setup: &Setup) -> String {
    setup
        .table
        .preamble
        .as_ref()
        .map_or(String::new(), |text| format!("{}\n", text.trim_end()))
}

/// Adds the bytes of a session's request.
pub(crate) fn write_request(setup: &Setup, id: u64, request: &Request, out: &mut Vec<u8>) {
    let formula = &*request.text;
    let written = match (&setup.table.request, &setup.table.prolog, request.limit) {
        (_, Some(_), Limit::Brief(time)) => {
            writeln!(out, "try({:.6},({formula})).", time.as_secs_f64())
        }
        (_, Some(_), Limit::Full(_)) => writeln!(out, "ask(({formula}))."),
        (Some(template), ..) => writeln!(
            out,
            "{}",
            fill(
                template.trim_end(),
                &[("{id}", &id.to_string()), ("{formula}", formula)]
            )
        ),
        (None, ..) => writeln!(out, "{id} {formula}"),
    };
    written.expect("writing to memory cannot fail");
}

/// The end of the name of a oneshot prover's `{file}`.
pub(crate) fn extension(setup: &Setup) -> &str {
    let usual = if setup.table.syntax == "tptp" {
        "p"
    } else {
        "txt"
    };
    setup
        .table
        .extension
        .as_deref()
        .map_or(usual, |text| text.trim_start_matches('.'))
}

/// Says what is missing, if the prover's program or file is not there.
pub(crate) fn installed(setup: &Setup) -> Result<(), String> {
    let table = &setup.table;
    let folder = table.cwd.as_deref().unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(format!(
            "its working folder {} does not exist",
            folder.display()
        ));
    }
    let words = command(setup);
    let program = words.first().ok_or("it has no command")?;
    let path = table
        .env
        .get("PATH")
        .map(Into::into)
        .or_else(|| std::env::var_os("PATH"));
    if which::which_in(program, path, folder).is_err() {
        let is_file = folder.join(program).is_file();
        let trouble = match (program.contains('/'), is_file) {
            (true, true) => "is not executable (chmod +x makes it so)",
            (false, true) => "is not on the PATH (./ before it names the file beside the config)",
            _ if words.len() == 1 && program.contains(' ') => {
                "is not one program (`command` takes a string for each word)"
            }
            (true, false) => "is not an executable file",
            (false, false) => "is not on the PATH",
        };
        return Err(format!("{program} {trouble}"));
    }
    match &table.prolog {
        Some(Prolog { file, .. })
            if !file.starts_with("{adapters}") && !Path::new(file).is_file() =>
        {
            Err(format!("{file} does not exist"))
        }
        _ => Ok(()),
    }
}

/// A prover that is ready to be started any number of times.
pub(crate) struct Launch {
    pub(crate) setup: Setup,
    pub(super) keeper: Arc<Keeper>,
    command: Vec<String>,
}

impl Launch {
    pub(crate) fn new(setup: Setup, keeper: &Arc<Keeper>) -> Result<Arc<Launch>, SetupError> {
        installed(&setup)
            .map_err(|cause| SetupError::missing(&setup.name, &setup.table, &cause))?;
        Ok(Arc::new(Launch {
            command: command(&setup),
            setup,
            keeper: Arc::clone(keeper),
        }))
    }

    pub(super) fn argv(&self, file: &str, formula: &str) -> Vec<String> {
        let adapters = self.keeper.scratch().to_string_lossy();
        let holes = [
            ("{adapters}", &*adapters),
            ("{file}", file),
            ("{formula}", formula),
        ];
        let holes = if self.setup.table.mode == Mode::Oneshot {
            &holes[..]
        } else {
            &holes[..1]
        };
        self.command.iter().map(|word| fill(word, holes)).collect()
    }

    pub(super) fn mentions(&self, hole: &str) -> bool {
        self.command.iter().any(|word| word.contains(hole))
    }

    pub(crate) fn error(&self, what: impl std::fmt::Display) -> SetupError {
        SetupError {
            message: format!("prover {} {what}", self.setup.name),
            ours: false,
        }
    }

    pub(super) fn mishap(&self, what: impl std::fmt::Display) -> SetupError {
        SetupError {
            ours: true,
            ..self.error(what)
        }
    }
}
