//! The faults that can be planted in the prover, one at a time.

macro_rules! faults {
    ($($name:ident: $what:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Fault { $($name),* }

        pub const FAULTS: &[(Fault, &str)] = &[$((Fault::$name, $what)),*];
    };
}

faults! {
    NamesCut: "atoms are told apart by their first two characters",
    NamesByNumber: "atoms are told apart by their number alone",
    FourNegations: "`~~~~a` is simplified to `a`",
    DeMorgan: "`~(a & b)` is simplified to `~a | ~b`",
    Contraposition: "`~a -> ~b` is simplified to `b -> a`",
    KreiselPutnam: "`~a -> b | c` is split over the disjunction",
    IffCancels: "`(a <-> b) <-> b` is simplified to `a`",
    Peirce: "`(a -> b) -> a` is simplified to `a` when `b` is compound",
    IffFalse: "`false <-> a` is simplified to `false` when `a` is an equivalence",
    TrueOr: "`a & (true | b)` is simplified to `true`",
    ShallowEquality: "formulas are compared only to depth 3",
    UnorderedImplications: "implications below the top are compared as unordered pairs",
    PurityIgnoresIff: "purity takes `<->` for a conjunction inside premises",
    PurityFlipsOnce: "purity stops changing sign below depth 3",
    WaitingFiresOnce: "an atom fires only one of the implications that wait for it",
    WaitingAsleep: "inside a nested implication, new atoms fire nothing",
    WaitingReplaced: "an atom keeps at most two waiting implications",
    CurryDropsOr: "`c & d -> b` forgets `d` when it is a disjunction",
    SplitDropsImp: "`c | d -> b` forgets `d` when it is an implication",
    IffPremiseOneWay: "`(c <-> d) -> b` asks for one direction when both sides are compound",
    IffLeftOneWay: "an assumed `c <-> d` gives one direction when both sides are implications",
    OrLeaks: "the atoms of one case of a disjunction leak into the other",
    OrOnce: "of three assumed disjunctions, the oldest is dropped",
    OrRightCommits: "a disjunctive goal is never helped by nested implications",
    SubsumedByHead: "`a -> b -> c` is dropped when `b` is known",
    NestedDropsHelper: "the rule for `(c -> d) -> b` forgets `d -> b`",
    NestedWrongHelper: "the rule for `(c -> d) -> b` assumes `c -> b` when `c` is a conjunction",
    NestedFirstOnly: "only the first nested implication is tried",
    NestedFirstThree: "only the first three nested implications are tried",
    NestedForgetsTried: "nested implications that failed once are not tried again",
    NestedSameResult: "nested implications with the same conclusion count as one",
    NestedSamePremise: "nested implications with the same premise count as one",
    NestedDepth: "nested implications are followed only to depth 3",
    HeadsIgnoreFalse: "the early exit overlooks assumptions that end in `false`",
    HeadsIgnoreAnd: "the early exit overlooks the right side of `&`",
    HeadsIgnoreIff: "the early exit overlooks the left side of `<->`",
    ContextFull: "the context holds at most ten waiting implications",
    MemoIgnoresGoal: "remembered failures are keyed without the goal",
    MemoIgnoresAtoms: "remembered failures are keyed without the known atoms",
    GlivenkoForOr: "a disjunction of negations is decided classically",
}
