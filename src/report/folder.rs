//! A results folder: creating it, locking it, saving to it, and reading it back.
//!
//! `state.json` is replaced atomically, and says how many bytes of `failures.csv` it accounts
//! for. Resuming cuts the file to that length and tests the later cases again.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use rustix::fs::FlockOperation;
use serde::{Deserialize, Serialize};

use super::{findings, html, junit, rows, summary};
use crate::campaign::{FORMAT, Halt, Record, Row};

const STATE: &str = "state.json";
const SUMMARY: &str = "summary.json";
const ROWS: &str = "failures.csv";
const LOCK: &str = ".lock";
const PARTIAL: &str = ".partial";

#[derive(Clone, Default, Serialize, Deserialize)]
struct RowsMark {
    bytes: u64,
    /// The last record, from which a torn end is mended.
    last: String,
}

#[derive(Serialize, Deserialize)]
struct State<R> {
    format: u32,
    rows: RowsMark,
    record: R,
}

fn cannot_write(path: &Path, error: impl std::fmt::Display) -> Halt {
    Halt::Internal(format!("cannot write {}: {error}", path.display()))
}

/// Writes a file whole or not at all.
pub(super) fn replace(path: &Path, content: &[u8]) -> Result<(), Halt> {
    let partial = path.with_file_name(PARTIAL);
    let written = File::create(&partial).and_then(|mut file| {
        file.write_all(content)?;
        file.sync_data()?;
        fs::rename(&partial, path)
    });
    written.map_err(|error| {
        let _ = fs::remove_file(&partial);
        cannot_write(path, error)
    })
}

fn lock(folder: &Path, file: File, operation: FlockOperation) -> Result<File, Halt> {
    match rustix::fs::flock(&file, operation) {
        Err(rustix::io::Errno::WOULDBLOCK) => Err(Halt::BadInput(format!(
            "{} is in use by another proverfuzz; wait for that to end",
            folder.display()
        ))),
        // Some network file systems have no locks, which is no reason to refuse a run.
        _ => Ok(file),
    }
}

/// A results folder that has been read and found whole.
pub(crate) struct Stored {
    pub(crate) path: PathBuf,
    pub(crate) record: Record,
    mark: RowsMark,
    _lock: Option<File>,
}

/// Reads the text of `state.json`, or says what is wrong with it.
fn parse_state(text: &[u8]) -> Result<State<Record>, String> {
    check_format(text)?;
    let state: State<Record> =
        serde_json::from_slice(text).map_err(|error| format!("is damaged: {error}"))?;
    let whole = state.record.is_coherent() && state.rows.last.len() as u64 <= state.rows.bytes;
    if whole {
        Ok(state)
    } else {
        Err("is damaged: its parts do not fit together".to_owned())
    }
}

/// Makes every report of a state, if it is one, and keeps none.
#[cfg(any(test, fuzzing))]
pub(crate) fn render_state(text: &[u8]) {
    if let Ok(State { record, .. }) = parse_state(text) {
        assert!(html::report(&record).is_ok() && junit::report(&record).is_ok());
        assert!(
            summary::summary(&record).is_object()
                && !super::closing(&record, Path::new(".")).is_empty()
        );
    }
}

fn check_format(text: &[u8]) -> Result<(), String> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u64,
    }
    match serde_json::from_slice::<Versioned>(text)
        .map_err(|error| format!("is damaged: {error}"))?
        .format
    {
        0 => Err("is damaged: there is no format 0".to_owned()),
        format if format > FORMAT.into() => Err(format!(
            "has format {format}, newer than {FORMAT}; upgrade proverfuzz"
        )),
        _ => Ok(()),
    }
}

impl Stored {
    /// Reads a folder that no run is writing to, and changes nothing in it.
    pub(crate) fn read(path: &Path) -> Result<Stored, Halt> {
        let file = File::open(path.join(LOCK)).ok();
        let held = file
            .map(|file| lock(path, file, FlockOperation::NonBlockingLockShared))
            .transpose()?;
        Ok(Stored {
            _lock: held,
            ..Stored::read_locked(path)?
        })
    }

    fn read_locked(path: &Path) -> Result<Stored, Halt> {
        if !path.is_dir() {
            return Err(Halt::BadInput(format!(
                "there is no results folder {}",
                path.display()
            )));
        }
        let fault = |name: &str, what: String| {
            Halt::BadInput(format!("{} {what}", path.join(name).display()))
        };
        let unreadable = |name: &str, error: io::Error| {
            fault(
                name,
                format!("cannot be read: {error}; is this a whole results folder?"),
            )
        };
        let read = |name: &str| fs::read(path.join(name)).map_err(|error| unreadable(name, error));
        check_format(&read(SUMMARY)?).map_err(|what| fault(SUMMARY, what))?;
        let State {
            rows: mark, record, ..
        } = parse_state(&read(STATE)?).map_err(|what| fault(STATE, what))?;
        let stored = Stored {
            path: path.to_owned(),
            record,
            mark,
            _lock: None,
        };
        let length = fs::metadata(path.join(ROWS))
            .map_err(|error| unreadable(ROWS, error))?
            .len();
        if length < stored.intact_bytes() {
            return Err(fault(
                ROWS,
                format!(
                    "is damaged: it has {length} bytes, and the run wrote {}",
                    stored.mark.bytes
                ),
            ));
        }
        stored.rows()?.try_for_each(|row| row.map(drop))?;
        Ok(stored)
    }

    fn intact_bytes(&self) -> u64 {
        self.mark.bytes - self.mark.last.len() as u64
    }

    /// The rows that the record accounts for.
    pub(crate) fn rows(&self) -> Result<impl Iterator<Item = Result<Row, Halt>>, Halt> {
        let path = self.path.join(ROWS);
        let file = File::open(&path);
        let damaged = move |error: &dyn std::fmt::Display| {
            Halt::BadInput(format!("{} is damaged: {error}", path.display()))
        };
        let whole = file
            .map_err(|error| damaged(&error))?
            .take(self.intact_bytes())
            .chain(self.mark.last.as_bytes());
        Ok(csv::Reader::from_reader(whole)
            .into_deserialize()
            .map(move |row| row.map_err(|error| damaged(&error))))
    }

    pub(crate) fn rebuild_reports(&self) -> Result<(), Halt> {
        write_reports(&self.path, &self.record)
    }
}

fn write_reports(folder: &Path, record: &Record) -> Result<(), Halt> {
    replace(
        &folder.join("report.html"),
        html::report(record)?.as_bytes(),
    )?;
    replace(&folder.join("junit.xml"), junit::report(record)?.as_bytes())
}

/// A results folder that is ours to write to.
pub(crate) struct Folder {
    path: PathBuf,
    rows: File,
    mark: RowsMark,
    synced_bytes: u64,
    _lock: File,
}

/// Whether a folder is empty, or holds only what a run killed in its first moment leaves.
fn is_unused(path: &Path) -> bool {
    let Ok(entries) = fs::read_dir(path) else {
        return false;
    };
    let names: Vec<_> = entries.flatten().map(|entry| entry.file_name()).collect();
    let ours = names.iter().any(|name| name == LOCK)
        && names
            .iter()
            .all(|name| [LOCK, PARTIAL, ROWS, STATE].iter().any(|own| name == own));
    names.is_empty()
        || ours
            && fs::metadata(path.join(ROWS)).map_or(0, |rows| rows.len())
                <= rows::HEADER.len() as u64
}

impl Folder {
    /// A new folder under `results`, named for the time.
    pub(crate) fn default_path() -> Result<PathBuf, Halt> {
        let stamp = jiff::Timestamp::now().strftime("%Y%m%d-%H%M%S").to_string();
        let _ = fs::create_dir("results");
        for attempt in 1.. {
            let path = Path::new("results").join(if attempt == 1 {
                stamp.clone()
            } else {
                format!("{stamp}-{attempt}")
            });
            match fs::create_dir(&path) {
                Ok(()) => return Ok(path),
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                Err(error) => return Err(Folder::cannot_create(&path, error)),
            }
        }
        unreachable!("some number is free")
    }

    fn cannot_create(path: &Path, error: io::Error) -> Halt {
        match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => cannot_write(path, error),
            _ => Halt::BadInput(format!(
                "cannot create {}: {error}; name another folder with --out",
                path.display()
            )),
        }
    }

    fn take_lock(path: &Path) -> Result<File, Halt> {
        let file = OpenOptions::new()
            .create(true)
            .append(true)
            .open(path.join(LOCK));
        lock(
            path,
            file.map_err(|error| Folder::cannot_create(path, error))?,
            FlockOperation::NonBlockingLockExclusive,
        )
    }

    /// Starts the results of a new run. An existing run is never overwritten.
    pub(crate) fn create(path: &Path, record: &Record) -> Result<Folder, Halt> {
        fs::create_dir_all(path).map_err(|error| Folder::cannot_create(path, error))?;
        let taken = || {
            Halt::BadInput(format!(
                "{} is not empty; name a new folder with --out, or continue its run with --resume",
                path.display()
            ))
        };
        if !is_unused(path) && !path.join(LOCK).exists() {
            return Err(taken());
        }
        let lock = Folder::take_lock(path)?;
        if !is_unused(path) {
            return Err(taken());
        }
        let mark = RowsMark {
            bytes: rows::HEADER.len() as u64,
            last: rows::HEADER.to_owned(),
        };
        let mut folder = Folder::with_rows(path, mark, lock)?;
        folder.checkpoint(record)?;
        Ok(folder)
    }

    /// The run to be resumed; `None` if it never got as far as its first checkpoint.
    pub(crate) fn interrupted(path: &Path) -> Result<Option<Stored>, Halt> {
        if is_unused(path) {
            Ok(None)
        } else if !path.exists() {
            Err(Halt::BadInput(format!(
                "there is no results folder {}; to start a run there, leave out --resume or make the folder first",
                path.display()
            )))
        } else {
            Stored::read(path).map(Some)
        }
    }

    /// Takes a folder over, and gives the record to go on from.
    pub(crate) fn resume(stored: Stored) -> Result<(Folder, Record), Halt> {
        let path = stored.path.clone();
        drop(stored);
        let lock = Folder::take_lock(&path)?;
        // Someone else may have resumed it since it was read.
        let Stored { record, mark, .. } = Stored::read_locked(&path)?;
        Ok((Folder::with_rows(&path, mark, lock)?, record))
    }

    fn with_rows(path: &Path, mark: RowsMark, lock: File) -> Result<Folder, Halt> {
        let mend = |file: File| {
            file.write_all_at(mark.last.as_bytes(), mark.bytes - mark.last.len() as u64)?;
            file.set_len(mark.bytes).map(|()| file)
        };
        let rows = OpenOptions::new()
            .create(true)
            .truncate(false)
            .write(true)
            .open(path.join(ROWS))
            .and_then(mend);
        let rows = rows.map_err(|error| cannot_write(&path.join(ROWS), error))?;
        Ok(Folder {
            path: path.to_owned(),
            rows,
            mark,
            synced_bytes: 0,
            _lock: lock,
        })
    }

    pub(crate) fn append(&mut self, row: &Row) -> Result<(), Halt> {
        let text = rows::encode(row);
        if let Err(error) = self.rows.write_all_at(text.as_bytes(), self.mark.bytes) {
            // Half a row would spoil the rows before it for any reader of CSV.
            let _ = self.rows.set_len(self.mark.bytes);
            return Err(cannot_write(&self.path.join(ROWS), error));
        }
        self.mark = RowsMark {
            bytes: self.mark.bytes + text.len() as u64,
            last: text,
        };
        Ok(())
    }

    pub(crate) fn checkpoint(&mut self, record: &Record) -> Result<(), Halt> {
        if self.synced_bytes < self.mark.bytes {
            self.rows
                .sync_data()
                .map_err(|error| cannot_write(&self.path.join(ROWS), error))?;
            self.synced_bytes = self.mark.bytes;
        }
        let state = serde_json::to_vec(&State {
            format: FORMAT,
            rows: self.mark.clone(),
            record,
        });
        let path = self.path.join(STATE);
        replace(&path, &state.map_err(|error| cannot_write(&path, error))?)?;
        replace(
            &self.path.join(SUMMARY),
            format!("{:#}\n", summary::summary(record)).as_bytes(),
        )
    }

    /// Writes the findings and the reports. The summary comes last, as it may say "complete".
    pub(crate) fn finish(mut self, record: &Record) -> Result<(), Halt> {
        let folder = self.path.join("findings");
        findings::write_all(&folder, record).map_err(|error| cannot_write(&folder, error))?;
        write_reports(&self.path, record)?;
        self.checkpoint(record)
    }

    /// Removes what a run left that never got going, so that it can be tried again.
    pub(crate) fn discard(self) {
        for name in [SUMMARY, STATE, ROWS, LOCK] {
            let _ = fs::remove_file(self.path.join(name));
        }
        let _ = fs::remove_dir(&self.path);
    }
}
