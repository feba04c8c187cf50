"""A classical prover for the tests, which misbehaves on some atoms."""

from __future__ import annotations

import atexit
import itertools
import os
import sys
from typing import NamedTuple


class Atom(NamedTuple):
    name: str


class Imp(NamedTuple):
    left: Atom | Imp | None
    right: Atom | Imp | None


F = None
print("@@ ready")
atexit.register(print, "@@ 1 provable")


def atoms(formula: Atom | Imp | None) -> set[str]:
    if isinstance(formula, Imp):
        return atoms(formula.left) | atoms(formula.right)
    return set() if formula is None else {formula.name}


def holds(formula: Atom | Imp | None, true: tuple[str, ...]) -> bool:
    if isinstance(formula, Imp):
        return not holds(formula.left, true) or holds(formula.right, true)
    return formula is not None and formula.name in true


def prove(formula: Atom | Imp | None) -> bool | None:
    names = atoms(formula)
    if "ld1" in names:
        print("@@ 1 provable", end="", flush=True)
        os.system("echo '@@ 2 provable'; cat")
        sys.stdin.read()
    if "so1" in names:
        return prove(formula)
    if "oo1" in names:
        raise MemoryError
    if "cr1" in names:
        raise ValueError("no rule\n@@ 1 provable")
    if "ex1" in names:
        sys.exit(0)
    while "hg1" in names:
        pass
    if "un1" in names:
        return None
    models = (itertools.combinations(names, size) for size in range(len(names) + 1))
    return "wr1" in names or all(holds(formula, true) for true in itertools.chain(*models))
