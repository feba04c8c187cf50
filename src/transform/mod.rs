//! Rewrites that keep the verdict.
