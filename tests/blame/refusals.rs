//! What cannot be blamed, and being stopped.

use std::fs;

use rustix::process::{Pid, Signal, kill_process};

use crate::common::{Running, Sandbox, eventually};
use crate::{LIBRARY, blame_json, failing, faulty};

#[test]
fn a_prover_without_source_and_an_unknown_finding_are_refused() {
    let sandbox = Sandbox::new();
    let config = "[provers.closed]\ncommand = ['{self}', 'serve', 'classical']";
    sandbox.write("provers.toml", config);
    let run = "run --prover closed --gen imp:3 --jobs 1 --out";
    let ran = sandbox.line(&format!("{run} out")).exits(1);
    assert!(!ran.stdout.contains("proverfuzz blame"));
    sandbox
        .line("blame out")
        .exits(2)
        .says("no source that can be read");
    sandbox
        .line("blame out other")
        .exits(2)
        .says("unknown finding `other`");
    sandbox
        .line("blame absent")
        .exits(2)
        .says("no results folder");
    let ran = sandbox.line(&format!("{run} covered --coverage"));
    ran.exits(2).says("no source that can be read");
}

#[test]
#[ignore = "needs python3"]
fn a_prover_that_lives_in_the_config_has_no_source() {
    let config = "[provers.py]\nsyntax = 's'\npython.call = 'F > 0'\n[syntaxes.s]\natom = '{n}'\nimp = '({a} + {b})'";
    let sandbox = failing("py", &[("provers.toml", config.as_bytes())], "a -> b");
    sandbox
        .line("blame out")
        .exits(2)
        .says("no source of the prover");
}

#[test]
#[ignore = "needs python3"]
fn an_interruption_keeps_the_ranking_and_leaves_nothing_behind() {
    // The prover stalls once it has been traced a few times, and says where it is.
    let stall = "import os, sys, time\ncount = 0\ndef watched(formula):\n    global count\n    \
        count += sys.gettrace() is not None\n    \
        while count > 20:\n        \
        print(os.getpid(), file=open('stalled', 'w'), flush=True)\n        time.sleep(1000)\n    \
        return conclude([], formula)\n";
    let source = faulty(LIBRARY, "return all(", "return any(") + stall;
    let config = crate::CONFIG.replace("conclude([], F)", "watched(F)");
    let files = [
        ("prover.py", source.as_bytes()),
        ("provers.toml", config.as_bytes()),
    ];
    let sandbox = failing("py", &files, "a | b -> a");
    fs::create_dir(sandbox.path("tmp")).unwrap();
    let mut command = sandbox.command(&["blame", "out", "--budget", "1h"]);
    let running = Running::start(command.env("TMPDIR", sandbox.path("tmp")));
    let stalled = || {
        fs::read_to_string(sandbox.path("stalled"))
            .ok()?
            .trim()
            .parse()
            .ok()
    };
    eventually("the prover stalls", || stalled().is_some());
    kill_process(Pid::from_child(&running.child), Signal::INT).unwrap();
    running.finish().exits(130).says("prover.py:");
    assert_eq!(blame_json(&sandbox)["interrupted"], true);
    assert_eq!(fs::read_dir(sandbox.path("tmp")).unwrap().count(), 0);
    let prover = stalled().and_then(Pid::from_raw).unwrap();
    eventually("the prover is gone", || {
        rustix::process::test_kill_process(prover).is_err()
    });
}
