//! A formula that was typed on the command line.

use std::path::Path;

use super::exit::Stop;
use crate::formula::Formula;

pub(super) fn formula_argument(text: &str) -> Result<Formula, Stop> {
    text.parse().map_err(|error| {
        let hint = if Path::new(text).exists() {
            "; to read a file, use --input"
        } else {
            ""
        };
        Stop::bad_input(format!("the formula, {error}{hint}"))
    })
}
