//! The trusted kernel: checks proofs and countermodels. Knows no prover.
