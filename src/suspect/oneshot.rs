//! A process for each formula.

use std::io::ErrorKind;
use std::os::unix::process::ExitStatusExt;

use super::launch::extension;
use super::output::{Tail, clipped, joined};
use super::process::{Channel, End, Process, Wake};
use super::reply::{self, Matches};
use super::{Launch, Limit, Link, Outcome, Request, SetupError};

pub(super) async fn serve(launch: &Launch, link: &mut Link) -> Result<(), SetupError> {
    let name = format!(
        "problem{}.{}",
        launch.keeper.serial(),
        extension(&launch.setup)
    );
    let file = launch
        .keeper
        .scratch()
        .join(name)
        .to_string_lossy()
        .into_owned();
    while let Some(requests) = link.requests.recv().await {
        for request in requests {
            let mut attempt = ask(launch, link, &file, &request).await?;
            if attempt.1 && !link.requests.is_closed() {
                attempt = ask(launch, link, &file, &request).await?;
            }
            if link.requests.is_closed() {
                return Ok(());
            }
            link.deliver(vec![attempt.0]);
        }
    }
    let _ = std::fs::remove_file(file);
    Ok(())
}

/// Waits for a process to end, or to pass a limit, and kills what is left of it.
pub(super) async fn run_to_end(
    process: &mut Process,
    limit: Limit,
    abandoned: impl Fn() -> bool,
    mut line: impl FnMut(Channel, &str),
) -> (End, std::time::Duration) {
    process.close_input();
    let end = loop {
        match process.wake(true).await {
            Wake::Output(channel, count) => process.lines(channel, count, &mut line),
            Wake::Exited(status) => break End::Exited(status),
            Wake::Idle if abandoned() => break End::Starved,
            Wake::Idle => {}
        }
        if let Some(end) = process.breach(limit) {
            break end;
        }
    };
    let elapsed = process.lap();
    process.last_lines(line);
    process.kill().await;
    (end, elapsed)
}

/// The outcome, and whether someone else killed the process.
async fn ask(
    launch: &Launch,
    link: &Link,
    file: &str,
    request: &Request,
) -> Result<(Outcome, bool), SetupError> {
    let table = &launch.setup.table;
    let text = format!("{}\n", request.text);
    if launch.mentions("{file}") {
        std::fs::write(file, &text)
            .map_err(|error| launch.mishap(format!("cannot be given its input {file}: {error}")))?;
    }
    let mut process = match Process::spawn(launch, &launch.argv(file, &request.text), false) {
        Ok(process) => process,
        Err(error) if error.kind() == ErrorKind::ArgumentListTooLong => {
            return Ok((
                Outcome::untested("the formula is too long for a command line; use {file}"),
                false,
            ));
        }
        Err(error) => return Err(launch.error(format!("cannot start: {error}"))),
    };
    if !launch.mentions("{file}") && !launch.mentions("{formula}") {
        process.input().extend(text.bytes());
    }
    let (mut matches, mut chatter, mut misfit) = (Matches::default(), Tail::default(), None);
    let hear = |channel, line: &str| {
        matches.note(table, line);
        if reply::matches(&table.setup_error, line) {
            misfit = Some(clipped(line).to_owned());
        }
        if channel == Channel::Stdout {
            chatter.push(line);
        }
    };
    let (end, elapsed) = run_to_end(
        &mut process,
        request.limit,
        || link.requests.is_closed(),
        hear,
    )
    .await;
    if let Some(line) = misfit {
        if let Some(why) = reply::unreadable(&joined(&[chatter.text(), process.errors()])) {
            return Ok((Outcome::untested(&why), false));
        }
        return Err(SetupError::misfit(launch, &line, &request.text));
    }
    // Exit codes are not read as failure, because SAT solvers and others answer with them.
    let (answer, detail) = match (end, matches.answer()) {
        (End::Exited(status), Some(answer)) if status.signal().is_none() => {
            (answer, joined(&[matches.remark(), chatter.detail()]))
        }
        _ => process.explain(end, &chatter),
    };
    let outcome = Outcome {
        answer,
        detail,
        elapsed,
        memory_kb: process.memory_kb(),
        earlier: 0,
    };
    Ok((outcome, end.came_from_outside()))
}
