//! Work on several threads, with results in the order of the input and memory that stays bounded.

use std::io;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver};

/// How far the workers may run ahead of the oldest unfinished item.
const AHEAD: usize = 1024;
const MAX_JOBS: usize = 1024;

/// Gives `sink` each result in turn, and `None` before any wait and at the end, so that it can
/// flush. Each thread gets a worker of its own.
pub(super) fn for_each<T, R: Send, W: FnMut(T) -> R + Send>(
    items: impl Iterator<Item = T> + Send,
    jobs: usize,
    worker: impl Fn() -> W,
    mut sink: impl FnMut(Option<R>) -> io::Result<()>,
) -> io::Result<()> {
    let items = &Mutex::new(items.fuse());
    std::thread::scope(|scope| {
        let (queue, tickets) = mpsc::sync_channel(AHEAD);
        for _ in 0..jobs.min(MAX_JOBS) {
            let (queue, mut work) = (queue.clone(), worker());
            // An item's ticket joins the queue under the lock, which is what keeps the order.
            let take = move || {
                let mut items = items.lock().ok()?;
                let item = items.next()?;
                let (reply, ticket) = mpsc::sync_channel(1);
                queue.send(ticket).ok()?;
                Some((item, reply))
            };
            std::thread::Builder::new().spawn_scoped(scope, move || {
                while let Some((item, reply)) = take()
                    && reply.send(work(item)).is_ok()
                {}
            })?;
        }
        drop(queue);
        while let Some(ticket) = receive(&tickets, &mut sink)?
            && let Some(result) = receive(&ticket, &mut sink)?
        {
            sink(Some(result))?;
        }
        sink(None)
    })
}

fn receive<T, R>(
    channel: &Receiver<T>,
    sink: &mut impl FnMut(Option<R>) -> io::Result<()>,
) -> io::Result<Option<T>> {
    if let Ok(ready) = channel.try_recv() {
        return Ok(Some(ready));
    }
    sink(None)?;
    Ok(channel.recv().ok())
}
