"""Check the reason behind a polynomial verdict.

For a Schaefer class the certificate lists rules that define the family. A rule is a forbidden
pattern such as ``+?--``, or for ``affine`` a forbidden parity such as ``x?xx=1`` (an odd number
of ``+`` on the marked places). The shape of the rules gives the closure property.
"""

import re
from collections.abc import Callable
from typing import Any

from gadgetry.model import arguments
from gadgetry.model.errors import VerificationError, quoted
from gadgetry.model.family import Family
from gadgetry.model.signs import matches

_RULE_SHAPES = {
    "dual-horn": r"[-?]*(\+[-?]*)?",
    "horn": r"[+?]*(-[+?]*)?",
    "2-sat": r"\?*([+-]\?*){0,2}",
    "affine": r"\?*x[x?]*=[01]",
}


def is_rule(rule: str, reason: str) -> bool:
    return re.fullmatch(_RULE_SHAPES[reason], rule) is not None


def breaks(word: str, rule: str) -> bool:
    """Whether a rule forbids the word."""
    places, _, parity = rule.partition("=")
    if not parity:
        return matches(word, rule)
    return sum(sign == "+" for sign, place in zip(word, places, strict=True) if place == "x") % 2 == int(
        parity
    )


def check_schaefer(family: Family, argument: arguments.Schaefer) -> None:
    length, reason = family.rank + 1, argument.name
    covered: set[str] = set()
    for rule in argument.rules:
        if len(rule.partition("=")[0]) != length or not is_rule(rule, reason):
            raise VerificationError(f"{quoted(rule)} is no {reason} rule for this rank")
        broken = {word for word in family.words if breaks(word, rule)}
        if len(broken) != 1 << (length - 1 if reason == "affine" else rule.count("?")):
            raise VerificationError(f"rule {rule} forbids a word that the family allows")
        covered |= broken
    if covered != family.forbidden:
        raise VerificationError(f"no {reason} rule forbids {min(family.forbidden - covered)}")


def check_finite(family: Family, _: arguments.Finite) -> None:
    if not {sign * (family.rank + 1) for sign in "+-"} <= family.forbidden:
        raise VerificationError("the family does not forbid both constant words")


def check_permutations(family: Family, _: arguments.Permutations) -> None:
    if family != Family(2, ("+-+", "-+-")):
        raise VerificationError("the family is not that of permutations")


POLYNOMIAL_CHECKERS: dict[type[arguments.Argument], Callable[[Any, Any], None]] = {
    arguments.DualHorn: check_schaefer,
    arguments.Horn: check_schaefer,
    arguments.TwoSat: check_schaefer,
    arguments.Affine: check_schaefer,
    arguments.Finite: check_finite,
    arguments.Permutations: check_permutations,
}
