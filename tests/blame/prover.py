"""A small prover for the tests, in Dyckhoff's calculus. Formulas are strings and tuples."""

from __future__ import annotations

from typing import Any

Formula = Any
FALSE = ("false",)


def assume(new: list[Any], stuck: list[Any], goal: Formula) -> bool:
    """Takes the new assumptions apart."""
    if not new:
        return conclude(stuck, goal)
    first, rest = new[0], new[1:]
    if first == FALSE:
        return True
    if first[0] == "and":
        return assume([first[1], first[2], *rest], stuck, goal)
    if first[0] == "or":
        return split(first, rest, stuck, goal)
    if first[0] == "imp" and first[1][0] == "and":
        return assume([curried(first), *rest], stuck, goal)
    if first[0] == "imp" and first[1][0] == "or":
        return assume([*distributed(first), *rest], stuck, goal)
    return assume(rest, [first, *stuck], goal)


def split(either: Formula, rest: list[Any], stuck: list[Any], goal: Formula) -> bool:
    """Proof by cases."""
    return all(assume([side, *rest], stuck, goal) for side in either[1:])


def curried(rule: tuple[Any, ...]) -> tuple[Any, ...]:
    """(a & b) -> c as a -> b -> c."""
    return ("imp", rule[1][1], ("imp", rule[1][2], rule[2]))


def distributed(rule: tuple[Any, ...]) -> list[Any]:
    """(a | b) -> c as a -> c and b -> c."""
    return [("imp", rule[1][1], rule[2]), ("imp", rule[1][2], rule[2])]


def conclude(stuck: list[Any], goal: Formula) -> bool:
    """Works on the goal, once no assumption falls apart by itself."""
    rules = [(it, stuck[:at] + stuck[at + 1 :]) for at, it in enumerate(stuck) if it[0] == "imp"]
    for (_, premise, result), others in rules:
        if premise in others:
            return assume([result], others, goal)
    if goal in stuck:
        return True
    if goal[0] == "and":
        return conclude(stuck, goal[1]) and conclude(stuck, goal[2])
    if goal[0] == "imp":
        return assume([goal[1]], stuck, goal[2])
    if goal[0] == "or" and (conclude(stuck, goal[1]) or conclude(stuck, goal[2])):
        return True
    for (_, premise, result), others in rules:
        if premise[0] == "imp" and assume([("imp", premise[2], result)], others, premise):
            return assume([result], others, goal)
    return False
