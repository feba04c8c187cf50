//! The `--syntax` flag.

use std::path::Path;

use super::exit::Stop;
use crate::config::Config;
use crate::formula::Syntax;

/// A table of the config, or a preset. Only a config named by `--config` must be in order for a preset.
pub(super) fn resolve(name: &str, config: Option<&Path>) -> Result<Syntax, Stop> {
    match (Config::load(config), Syntax::preset(name)) {
        (Ok(loaded), _) => loaded.syntax(name).map_err(Stop::bad_input),
        (Err(_), Some(preset)) if config.is_none() => Ok(preset),
        (Err(error), _) => Err(Stop::bad_input(error)),
    }
}
