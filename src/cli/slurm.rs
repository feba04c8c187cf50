//! What Slurm's `sbatch` takes, and how it is called.

use std::path::Path;
use std::process::{Command, Stdio};

use super::exit::Stop;

const NO_JOB: &str = "sbatch would then name no job for the merge to wait for";

/// The options that would break a submission: long name, letter, and the way out.
const REFUSED: [(&str, Option<char>, &str); 8] = [
    (
        "array",
        Some('a'),
        "--shards sets the array; to run fewer tasks at once, use `scontrol update JobId=ID ArrayTaskThrottle=N`",
    ),
    (
        "wait",
        Some('W'),
        "the merge job must be submitted before the array ends; watch `squeue` instead",
    ),
    ("wrap", None, "the jobs have scripts of their own"),
    ("test-only", None, "use --dry-run"),
    ("quiet", Some('Q'), NO_JOB),
    ("help", Some('h'), NO_JOB),
    ("usage", None, NO_JOB),
    ("version", Some('V'), NO_JOB),
];

/// The short options that take no value, so that another may follow in the same word.
const SWITCHES: [char; 5] = ['H', 'O', 'k', 's', 'v'];

/// The name of a long option, which may be abbreviated.
pub(super) fn long_name(option: &str) -> Option<&str> {
    option.strip_prefix("--")?.split('=').next()
}

/// Reads the value of `--sbatch`.
pub(super) fn option(text: &str) -> Result<String, String> {
    if text.contains(char::is_control) {
        return Err("an option must fit on one line of a job script".to_owned());
    }
    let letters = text.strip_prefix('-').unwrap_or_default();
    let letter = letters.trim_start_matches(SWITCHES).chars().next();
    let clash = REFUSED
        .iter()
        .find(|(long, short, _)| match long_name(text) {
            Some(name) => long.starts_with(name),
            None => letter.is_some() && letter == *short,
        });
    match clash {
        Some((long, _, advice)) => Err(format!("--{long} cannot be passed on: {advice}")),
        None => Ok(text.to_owned()),
    }
}

/// Refuses a folder in which Slurm could not write a job's log.
pub(super) fn check_folder(folder: &Path) -> Result<(), Stop> {
    // A job's folder is its real path, and Slurm reads all of a log's path as a pattern.
    let mut existing = folder.ancestors().filter_map(|it| it.canonicalize().ok());
    let is_plain = |path: &Path| path.to_str().is_some_and(|it| !it.contains(['%', '\\']));
    if is_plain(folder) && existing.next().is_none_or(|real| is_plain(&real)) {
        return Ok(());
    }
    Err(Stop::bad_input(format!(
        "Slurm cannot write logs in {}, as its path holds `%`, `\\` or bytes that are not text; name another folder with --out",
        folder.display()
    )))
}

/// The head of a script, with the options that a later `sbatch SCRIPT` needs too.
pub(super) fn directives(options: &[String]) -> String {
    let line = |option: &String| {
        let escaped = |c: char| match c.is_whitespace() || "\\\"'#".contains(c) {
            true => format!("\\{c}"),
            false => c.to_string(),
        };
        let word: String = option.chars().map(escaped).collect();
        // A space needs quotes even when it is escaped.
        let quote = if word.contains(' ') { "\"" } else { "" };
        format!("#SBATCH {quote}{word}{quote}\n")
    };
    format!(
        "#!/bin/sh\n{}",
        options.iter().map(line).collect::<String>()
    )
}

/// Submits a script in a folder. Gives the job's id, or what sbatch said.
pub(super) fn sbatch(folder: &Path, script: &str, options: &[String]) -> Result<u64, String> {
    // Options are given again, as variables such as SBATCH_PARTITION override a script's own.
    let output = Command::new("sbatch")
        .arg("--parsable")
        .args(options)
        .arg(script)
        .env_remove("SBATCH_ARRAY_INX")
        .env_remove("SBATCH_WAIT")
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()
        .map_err(|error| format!("it cannot be run: {error}"))?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let id = printed.lines().last().and_then(|it| it.split(';').next());
    id.and_then(|id| id.trim().parse().ok())
        .filter(|_| output.status.success())
        .ok_or_else(|| String::from_utf8_lossy(&output.stderr).trim().to_owned())
}
