//! Feeds our readers. The first byte picks the reader, so that one corpus serves them all.

#![no_main]

use proverfuzz::fuzzing::{config, native, problem, reply, spec, state};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let read = match input.bytes().next() {
        Some(b'n') => native,
        Some(b't') => problem,
        Some(b's') => spec,
        Some(b'r') => reply,
        Some(b'c') => config,
        Some(b'j') => state,
        _ => return,
    };
    read(&input[1..]);
});
