//! The faults that can be switched on in the calculus.

macro_rules! faults {
    ($($set:ident { $($name:ident: $what:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Fault { $($(#[doc = $what] $name,)*)* }

        $(pub const $set: &[Fault] = &[$(Fault::$name),*];)*

        pub fn named(name: &str) -> Option<Fault> {
            [$($set),*].concat().into_iter().find(|fault| format!("{fault:?}") == name)
        }
    };
}

faults! {
    TUNING {
        SplitLosesRight: "`(a | b) -> c` loses `b`",
        CurryDropped: "`(a & b) -> c` is dropped",
        NestedLacksHelper: "the rule for `(a -> b) -> c` omits `b -> c`",
        AndLosesRight: "an assumed `a & b` loses `b`",
        OrTriesLeft: "a goal `a | b` tries only `a`",
        IffOneWay: "an assumed `a <-> b` gives only `a -> b`",
        NoExFalso: "`false` proves only `false`",
        TrueConditionDropped: "`true -> c` is dropped",
        FiresOnce: "an atom fires only one of the implications that wait for it",
        KeepsNineteen: "only the first 19 premises are kept",
        NestedFirstOnly: "only the first nested implication is tried",
        AndChecksLeft: "a goal `a & b` checks only `a`",
        CasesChecksLeft: "an assumed `a | b` is taken for `a`",
        CurryForgetsRight: "`(a & b) -> c` is taken for `a -> c`",
        NestedTrusts: "the rule for `(a -> b) -> c` assumes `c` while it proves `a -> b`",
        IffGoalOneWay: "a goal `a <-> b` checks only `a -> b`",
        DeMorgan: "`~(a & b)` is read as `~a | ~b`",
    }
}
