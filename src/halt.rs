//! Why work stopped short.

#[derive(Clone, Debug)]
pub(crate) enum Halt {
    Interrupted,
    /// Bad input, or a prover that is not set up right.
    BadInput(String),
    /// Our own fault or the machine's.
    Internal(String),
}

impl Halt {
    pub(crate) fn bad_input(error: impl ToString) -> Halt {
        Halt::BadInput(error.to_string())
    }
}
