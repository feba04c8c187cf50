% Loaded after the prover's own files: see probe.pl.

:- proverfuzz_probe:start.
