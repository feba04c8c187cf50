//! Writing the reports into a results folder.

use std::path::Path;

use super::{findings, html, junit, owed, summary};
use crate::halt::Halt;
use crate::record::{Folder, Record, cannot_write, replace};

pub(crate) fn checkpoint(folder: &mut Folder, record: &Record) -> Result<(), Halt> {
    folder.save(
        record,
        &format!("{:#}\n", summary::summary(record, folder.path())),
    )
}

pub(crate) fn rebuild(folder: &Path, record: &Record) -> Result<(), Halt> {
    replace(
        &folder.join("report.html"),
        html::report(record)?.as_bytes(),
    )?;
    replace(&folder.join("junit.xml"), junit::report(record)?.as_bytes())
}

pub(crate) fn finish(mut folder: Folder, record: &Record) -> Result<(), Halt> {
    let (findings, listing) = (
        folder.path().join("findings"),
        folder.path().join(owed::FILE),
    );
    findings::write_all(&findings, record).map_err(|error| cannot_write(&findings, error))?;
    match owed::listing(record).map_err(|error| cannot_write(&listing, error))? {
        Some(text) => replace(&listing, &text)?,
        None => drop(std::fs::remove_file(listing)),
    }
    rebuild(folder.path(), record)?;
    checkpoint(&mut folder, record)
}

/// Makes every report of a state, if it is one, and keeps none.
#[cfg(any(test, fuzzing))]
pub(crate) fn render_state(text: &[u8]) {
    if let Some(record) = crate::record::parse_record(text) {
        let here = Path::new(".");
        assert!(
            html::report(&record).is_ok()
                && junit::report(&record).is_ok()
                && owed::listing(&record).is_ok()
        );
        assert!(
            summary::summary(&record, here).is_object()
                && !super::closing(&record, here).is_empty()
        );
    }
}
