//! Starting, feeding, limiting and killing a prover's processes.
//!
//! This module reports what happened and judges nothing. Each [`Suspect`] has a thread with a
//! tokio runtime of its own, so its pipes are drained and its limits watched whatever the
//! caller is busy with.

mod clock;
mod exhaustion;
mod keeper;
pub(crate) mod launch;
mod oneshot;
mod output;
mod process;
pub(crate) mod reply;
mod session;
mod system;
mod version;

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::Duration;

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender};

pub(crate) use keeper::{ADAPTERS, Keeper};
pub(crate) use launch::Launch;

use crate::config::{Mode, ProverTable};
use crate::formula::Verdict;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Full(Duration),
    /// A try that is expected to run out, and that a driver may end by itself.
    Brief(Duration),
}

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) text: Arc<str>,
    pub(crate) limit: Limit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Verdict(Verdict),
    Unknown,
    Timeout,
    StackOverflow,
    OutOfMemory,
    Crash,
    Garbage,
    /// The suspect had no fair chance, for a reason of ours or the machine's.
    Untested,
}

impl Answer {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Answer::Verdict(verdict) => verdict.as_str(),
            Answer::Unknown => "unknown",
            Answer::Timeout => "timeout",
            Answer::StackOverflow => "stack_overflow",
            Answer::OutOfMemory => "out_of_memory",
            Answer::Crash => "crash",
            Answer::Garbage => "garbage",
            Answer::Untested => "untested",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) answer: Answer,
    pub(crate) detail: String,
    pub(crate) elapsed: Duration,
    /// Resident memory at the last sample; 0 if the process was too quick for one.
    pub(crate) memory_kb: u64,
    /// How many requests the same process had answered before.
    pub(crate) earlier: u64,
}

impl Outcome {
    fn untested(why: &str) -> Outcome {
        Outcome {
            answer: Answer::Untested,
            detail: why.to_owned(),
            elapsed: Duration::ZERO,
            memory_kb: 0,
            earlier: 0,
        }
    }
}

/// A prover cannot be started or talked to. It is never a finding.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub(crate) struct SetupError {
    message: String,
    /// Whether the fault is ours or the machine's, and not the set-up's.
    pub(crate) ours: bool,
}

impl SetupError {
    pub(crate) fn missing(name: &str, table: &ProverTable, cause: &str) -> SetupError {
        let advice = table
            .install
            .as_deref()
            .unwrap_or("install it, or correct its entry in provers.toml");
        SetupError {
            message: format!("prover {name} is not installed: {cause}; {advice}"),
            ours: false,
        }
    }

    fn misfit(launch: &Launch, said: &str, sent: &str) -> SetupError {
        launch.error(format!(
            "is not set up right: {said}\nIt was sent: {}",
            output::clipped(sent)
        ))
    }
}

type Delivery = Result<Vec<Outcome>, SetupError>;

/// The supervising thread's ends of the channels. The caller bounds what is under way.
struct Link {
    requests: UnboundedReceiver<Vec<Request>>,
    outcomes: mpsc::Sender<Delivery>,
}

impl Link {
    fn deliver(&self, outcomes: Vec<Outcome>) {
        // If the caller has gone, the closed channel of requests ends the supervision.
        let _ = self.outcomes.send(Ok(outcomes));
    }
}

fn runtime() -> std::io::Result<tokio::runtime::Runtime> {
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
}

/// One prover at work, restarted as often as it takes. Dropping it ends its processes.
pub(crate) struct Suspect {
    launch: Arc<Launch>,
    requests: Option<UnboundedSender<Vec<Request>>>,
    outcomes: mpsc::Receiver<Delivery>,
    thread: Option<JoinHandle<()>>,
}

impl Suspect {
    /// No process starts before the first request.
    pub(crate) fn new(launch: &Arc<Launch>) -> Result<Suspect, SetupError> {
        launch.keeper.make_room();
        let (request_sender, requests) = tokio::sync::mpsc::unbounded_channel();
        let (outcomes, outcome_receiver) = mpsc::channel();
        let unsupervised = |error| launch.mishap(format!("cannot be supervised: {error}"));
        let runtime = runtime().map_err(unsupervised)?;
        let own = Arc::clone(launch);
        let supervise = move || {
            let mut link = Link { requests, outcomes };
            let served = match own.setup.table.mode {
                Mode::Session => runtime.block_on(session::serve(&own, &mut link)),
                Mode::Oneshot => runtime.block_on(oneshot::serve(&own, &mut link)),
            };
            if let Err(error) = served {
                let _ = link.outcomes.send(Err(error));
            }
        };
        let thread = Some(
            std::thread::Builder::new()
                .spawn(supervise)
                .map_err(unsupervised)?,
        );
        Ok(Suspect {
            launch: Arc::clone(launch),
            requests: Some(request_sender),
            outcomes: outcome_receiver,
            thread,
        })
    }

    /// Queues requests. Each gets exactly one outcome, in order.
    pub(crate) fn submit(&self, requests: Vec<Request>) {
        if let Some(sender) = self.requests.as_ref().filter(|_| !requests.is_empty()) {
            // A supervisor that has stopped says why at the next `collect`.
            let _ = sender.send(requests);
        }
    }

    /// The next outcomes; none if a short wait brings none.
    pub(crate) fn collect(&self) -> Delivery {
        match self.outcomes.recv_timeout(Duration::from_millis(25)) {
            Ok(delivery) => delivery,
            Err(RecvTimeoutError::Timeout) => Ok(Vec::new()),
            Err(RecvTimeoutError::Disconnected) => Err(self.launch.mishap("lost its supervisor")),
        }
    }

    /// Tells the processes to end, without waiting for that.
    pub(crate) fn dismiss(&mut self) {
        self.requests = None;
    }
}

impl Drop for Suspect {
    fn drop(&mut self) {
        self.dismiss();
        // The supervisor waits for no process beyond a short grace.
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
