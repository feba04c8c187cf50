//! The `formula` column of a CSV file, as we write it or as a spreadsheet saves it again.

use std::io::Cursor;

use super::{InputError, Stream, on_line};

/// A title or a `sep=;` line may stand above the header.
const LINES_ABOVE_HEADER: usize = 20;

/// The delimiter and the number of the `formula` column, if the line is a header.
fn header(line: &str) -> Option<(u8, usize)> {
    let is_formula = |cell: &str| {
        let cell = cell.trim_matches(|c: char| c.is_whitespace() || c == '"');
        cell.eq_ignore_ascii_case("formula")
    };
    // With a single column any delimiter fits; the comma is tried first and is in no formula.
    [b',', b';', b'\t'].into_iter().find_map(|delimiter| {
        let column = line.split(char::from(delimiter)).position(is_formula)?;
        Some((delimiter, column))
    })
}

/// Whether a file that starts with this line is a table, whatever its name.
pub(super) fn starts_table(line: &str) -> bool {
    let is_header = header(line).is_some() && line.parse::<super::Formula>().is_err();
    is_header || line.starts_with("sep=")
}

pub(super) fn problems(file: String, mut text: String) -> Result<Stream, InputError> {
    let mut top = text.lines().take(LINES_ABOVE_HEADER).enumerate();
    let Some((above, (delimiter, column))) = top.find_map(|(at, line)| Some((at, header(line)?)))
    else {
        let message = "this table has no column headed `formula`; add a header row";
        return Err(InputError::new(&file, None, message));
    };
    let title: usize = text.lines().take(above).map(|line| line.len() + 1).sum();
    text.drain(..title);
    let rows = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .flexible(true)
        .from_reader(Cursor::new(text))
        .into_records();
    let no_rows = InputError::new(&file, None, "this table has a header but no formulas");
    let mut problems = rows
        .filter(|row| !matches!(row, Ok(row) if row.iter().all(|cell| cell.trim().is_empty())))
        .map(move |row| {
            let row = row.map_err(|error| InputError::new(&file, None, error))?;
            let line = above + row.position().map_or(0, |start| start.line() as usize);
            match row.get(column).map(str::trim) {
                None | Some("") => {
                    let message = "the `formula` cell is empty; fill it in or delete the row";
                    Err(InputError::new(&file, Some(line), message))
                }
                // No formula starts with a sign that spreadsheets obey, so none has been guarded
                // by an apostrophe: a leading one opens a quoted atom.
                Some(cell) => on_line(&file, line, cell),
            }
        })
        .peekable();
    match problems.peek() {
        Some(_) => Ok(Box::new(problems)),
        None => Err(no_rows),
    }
}
