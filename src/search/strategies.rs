//! The default campaign. `benches/power` measures what each strategy is worth.

/// A stream of the default campaign.
pub(super) struct Strategy {
    pub(super) name: &'static str,
    pub(super) generator: &'static str,
    pub(super) hardening: &'static str,
    /// Its share of the time, against the others.
    pub(super) weight: f64,
    /// It waits until a stream of weight 1 has had this many seconds, so cheap ones come first.
    /// A negative wait is a head start.
    pub(super) wait: f64,
    /// The round in which it joins the opening. A hard case may cost a slow prover seconds and a
    /// restart, so the easy streams go ahead.
    pub(super) round: u8,
}

/// Random generators without a count get this one: a budget, not the stream, ends the search.
pub(super) const ENDLESS: u64 = 1_000_000_000_000;

const fn stream(
    name: &'static str,
    generator: &'static str,
    hardening: &'static str,
    weight: f64,
    wait: f64,
    round: u8,
) -> Strategy {
    Strategy {
        name,
        generator,
        hardening,
        weight,
        wait,
        round,
    }
}

#[rustfmt::skip]
pub(super) const STRATEGIES: &[Strategy] = &[
    stream("bugs", "bugs:0", "none", 24.0, 0.0, 0),
    stream("bugs", "bugs:1", "none", 2.0, 0.0, 1),
    stream("bugs", "bugs:3", "none", 2.0, 0.0, 2),
    stream("bugs", "bugs:6", "none", 1.0, 0.0, 3),
    stream("bugs", "bugs:3,choice,count=600", "none", 4.0, -0.6, 3),
    stream("bugs", "bugs:2,choice", "none", 1.0, 0.0, 3),
    stream("bugs", "bugs:1,long", "none", 1.0, 0.0, 2),
    stream("bugs-hardened", "bugs:1", "mints-shuffled", 0.5, 0.05, 4),

    stream("small", "full:0..2,constants", "none", 3.0, -0.6, 1),
    stream("small", "full:3..9,constants", "none", 2.0, 0.0, 1),
    stream("small", "imp:3..12", "none", 2.0, -0.025, 1),
    stream("small-hardened", "full:0..9,constants", "mints", 1.0, 0.0, 3),
    stream("small-hardened", "imp:2..12", "mints-shuffled", 1.0, 0.0, 3),
    stream("small-hardened", "full:1..9", "substitute+reorder", 1.0, 0.0, 3),

    stream("random", "random-full:6,balanced,constants,atoms=3", "none", 1.0, 0.0, 2),
    stream("random", "random-full:7,balanced,atoms=2,ops=imp+or", "none", 2.0, 0.0, 2),
    stream("random", "random-full:12,balanced,atoms=3", "none", 2.0, 0.0, 2),
    stream("random", "random-full:20,balanced,constants,atoms=4", "none", 1.0, 0.0, 3),
    stream("random", "random-full:16,balanced,atoms=3,ops=imp+or+not", "none", 1.0, 0.0, 3),
    stream("random", "random-imp:16,balanced,atoms=4", "none", 1.0, 0.0, 3),
    stream("random", "random-full:14,constants,atoms=3", "none", 1.0, 0.0, 3),
    stream("random", "random-full:10,atoms=2,ops=imp+iff", "none", 1.0, 0.0, 2),
    stream("random", "random-full:20,atoms=3,ops=imp+or+and", "none", 1.0, 0.0, 3),
    stream("random", "random-full:40,balanced,atoms=5", "none", 1.0, 0.05, 5),
    stream("random", "random-full:100,balanced,constants,atoms=8", "none", 0.5, 2.0, 5),
    stream("random-hardened", "random-imp:5,balanced", "mints-shuffled", 2.0, 0.0, 4),
    stream("random-hardened", "random-full:5,balanced,atoms=3", "mints-shuffled", 2.0, 0.0, 4),
    stream("random-hardened", "random-full:8,balanced,constants,atoms=3", "rewrite+pad+reorder", 1.0, 0.0, 3),
    stream("random-hardened", "random-full:8,balanced,atoms=3", "join+rename", 1.0, 0.0, 3),
    stream("random-hardened", "random-full:10,balanced,atoms=4", "mints+rename+reorder", 1.0, 0.1, 4),

    stream("tautologies", "taut:1..24", "none", 0.5, 0.0, 1),
    stream("tautologies", "random-proof:8,constants", "none", 1.0, 0.0, 2),
    stream("tautologies", "random-proof:20", "none", 1.0, 0.0, 3),
    stream("tautologies", "random-proof:60", "none", 1.0, 0.1, 5),
    stream("tautologies", "random-proof:200,constants", "none", 0.5, 2.0, 5),
    stream("tautologies-hardened", "taut:1..24", "mints", 2.0, 0.0, 4),
    stream("tautologies-hardened", "taut:1..24", "mints-shuffled", 1.0, 0.0, 4),
    stream("tautologies-hardened", "random-proof:5", "mints-shuffled", 1.0, 0.05, 4),
    stream("tautologies-hardened", "random-proof:6", "rewrite+rewrite", 1.5, 0.0, 3),
    stream("tautologies-hardened", "random-proof:10", "substitute+pad+reorder", 1.0, 0.0, 3),

    stream("classical", "random-classical:6,constants,atoms=2", "none", 1.0, 0.0, 2),
    stream("classical", "random-classical:8,atoms=3,ops=imp+or+not", "none", 1.0, 0.0, 2),
    stream("classical", "random-classical:14,atoms=3", "none", 2.0, 0.0, 3),
    stream("classical", "random-classical:12,atoms=3,ops=imp", "none", 1.5, 0.0, 2),
    stream("classical", "random-classical:40,atoms=5", "none", 0.5, 0.5, 5),
    stream("classical-hardened", "random-classical:5,atoms=2", "mints-shuffled", 1.0, 0.0, 4),
    stream("classical-hardened", "random-classical:8,atoms=3", "rewrite+join+reorder", 1.0, 0.0, 3),

    stream("families", "family:1..30", "none", 1.0, 0.0, 5),
    stream("families-hardened", "family:1..30", "reorder+rename", 0.5, 0.02, 5),
    stream("families-hardened", "family:1..30", "mints-shuffled", 0.5, 0.05, 5),
];

/// The names that `--strategy` takes.
pub(super) fn names() -> Vec<&'static str> {
    let mut names: Vec<_> = STRATEGIES.iter().map(|strategy| strategy.name).collect();
    names.dedup();
    names
}
