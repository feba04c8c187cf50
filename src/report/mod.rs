//! Turns a campaign's events and its record into files and the terminal view.

pub(crate) mod bench;
mod conclusion;
mod findings;
mod folder;
mod html;
mod junit;
mod progress;
mod reproducer;
mod rows;
mod summary;
mod terminal;
pub(crate) mod text;

pub(crate) use conclusion::Conclusion;
#[cfg(any(test, fuzzing))]
pub(crate) use folder::render_state;
pub(crate) use folder::{Folder, Stored};
pub(crate) use progress::ProgressView;
pub(crate) use reproducer::quoted;
pub(crate) use terminal::closing;
