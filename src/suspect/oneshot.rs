//! A process for each formula.

use std::io::ErrorKind;

use super::habits::plainest;
use super::launch::extension;
use super::link::Link;
use super::output::{Tail, clipped, joined};
use super::process::{Channel, End, Process, Wake};
use super::reply::{self, Matches};
use super::{AFTER_VERDICT, Answer, Launch, Limit, Outcome, Request, SetupError};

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
            if attempt.end.is_some_and(End::came_from_outside) && !link.requests.is_closed() {
                attempt = ask(launch, link, &file, &request).await?;
            }
            if let Some((code, death)) = attempt.verdict_with
                && !is_usual(launch, link, &file, attempt.outcome.answer, code).await?
            {
                (attempt.outcome.answer, attempt.outcome.detail) = death;
            }
            if link.requests.is_closed() {
                return Ok(());
            }
            link.deliver(vec![attempt.outcome]);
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

/// Whether this exit code goes with this answer. SAT solvers and others answer with their code, so
/// unless the config lists the codes, those given on the plainest formulas are the measure.
async fn is_usual(
    launch: &Launch,
    link: &Link,
    file: &str,
    answer: Answer,
    code: i32,
) -> Result<bool, SetupError> {
    let table = &launch.setup.table;
    if let Some(codes) = &table.exit_codes {
        return Ok(codes.iter().any(|&listed| i32::from(listed) == code));
    }
    if code == 0 {
        return Ok(true);
    }
    let usual = match launch.habits.exit_codes.get() {
        Some(usual) => usual,
        None => {
            let mut usual = Vec::new();
            for request in plainest(&launch.setup, table.timeout.0) {
                let attempt = ask(launch, link, file, &request).await?;
                usual.extend(
                    attempt
                        .verdict_with
                        .map(|(code, _)| (attempt.outcome.answer, code)),
                );
            }
            launch.habits.exit_codes.get_or_init(|| usual)
        }
    };
    Ok(usual.contains(&(answer, code)) || usual.iter().all(|(other, _)| *other != answer))
}

struct Attempt {
    outcome: Outcome,
    end: Option<End>,
    /// The exit code that came with an answer, and what the end amounts to if that is not usual.
    verdict_with: Option<(i32, (Answer, String))>,
}

impl Attempt {
    fn untested(why: &str) -> Attempt {
        Attempt {
            outcome: Outcome::untested(why),
            end: None,
            verdict_with: None,
        }
    }
}

async fn ask(
    launch: &Launch,
    link: &Link,
    file: &str,
    request: &Request,
) -> Result<Attempt, SetupError> {
    let table = &launch.setup.table;
    let text = format!("{}\n", request.text);
    if launch.mentions("{file}") {
        std::fs::write(file, &text)
            .map_err(|error| launch.mishap(format!("cannot be given its input {file}: {error}")))?;
    }
    let mut process = match Process::spawn(launch, &launch.argv(file, &request.text), false) {
        Ok(process) => process,
        Err(error) if error.kind() == ErrorKind::ArgumentListTooLong => {
            return Ok(Attempt::untested(
                "the formula is too long for a command line; use {file}",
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
            return Ok(Attempt::untested(&why));
        }
        return Err(launch.misfit(&line, &request.text));
    }
    let mut verdict_with = None;
    let (answer, detail) = match (end, matches.answer()) {
        (End::Exited(status), Some(answer)) => {
            let (_, output) = process.explain(end, &chatter);
            let output = output.split_once('\n').map_or("", |(_, rest)| rest);
            let death = (
                Answer::Crash,
                joined(&[&format!("{status}{AFTER_VERDICT}"), output]),
            );
            match status.code() {
                Some(code) => {
                    verdict_with = Some((code, death));
                    (answer, joined(&[matches.remark(), chatter.detail()]))
                }
                None => death,
            }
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
    Ok(Attempt {
        outcome,
        end: Some(end),
        verdict_with,
    })
}
