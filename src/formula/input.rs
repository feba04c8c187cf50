//! Reading formulas from files, folders and standard input.
