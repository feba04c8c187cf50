//! Suspects in real runtimes, and the place that they are given to run in.

#[path = "../common/mod.rs"]
mod common;
mod coq;
mod doctor;
mod prolog;
mod python;
mod runtimes;
mod third_party;
mod wild;
