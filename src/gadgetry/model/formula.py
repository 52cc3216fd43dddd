"""Boolean formulas, parsed straight into truth tables."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from string import ascii_uppercase

from gadgetry.model import limits
from gadgetry.model.errors import InputError, located, quoted
from gadgetry.model.signs import all_words

_SPELLINGS = {
    "not": r"not ! ~ ¬ - − – \neg \lnot",
    "and": r"and & && ∧ /\ \wedge \land",
    "xor": r"xor ^ ⊕ ⊻ \oplus",
    "or": r"or | || ∨ \/ \vee \lor",
    "->": r"implies -> −> –> --> => → ⇒ \to \rightarrow \implies",
    "<->": r"iff <-> <−> <–> <--> <=> ↔ ⇔ \leftrightarrow \iff",
    "(": "( [ {",
    ")": ") ] }",
    "true": "true 1 ⊤",
    "false": "false 0 ⊥",
}
_MEANING = {spelling: meaning for meaning, text in _SPELLINGS.items() for spelling in text.split()}
_SYMBOLS = sorted((s for s in _MEANING if not s[-1].isalnum()), key=len, reverse=True)
TOKEN = re.compile("|".join([r"\\[A-Za-z]+", r"\w+", *map(re.escape, _SYMBOLS), r"[^\s$\ufeff]"]))
# Loosest first. Tables are bit masks over the rows, so ~ is negation.
_BINARY: dict[str, Callable[[int, int], int]] = {
    "<->": lambda a, b: ~(a ^ b),
    "->": lambda a, b: ~a | b,
    "or": lambda a, b: a | b,
    "xor": lambda a, b: a ^ b,
    "and": lambda a, b: a & b,
}
_STRENGTH = {operator: strength for strength, operator in enumerate(_BINARY)}


@dataclass(frozen=True)
class Formula:
    """A formula with its truth table. A row is a sign word over the variables; ``+`` is true.

    >>> Formula.parse("B -> A").false_rows
    ('-+',)
    >>> Formula.parse("A or not B").polarities
    '+-'
    """

    text: str
    variables: tuple[str, ...]
    true_rows: tuple[str, ...]
    false_rows: tuple[str, ...]

    @staticmethod
    def parse(text: str) -> "Formula":
        return _parse(text)

    @staticmethod
    def clause(polarities: str) -> "Formula":
        """The clause with these polarities: ``+-`` is ``A or not B``."""
        literals = zip(polarities, ascii_uppercase, strict=False)
        return _parse(" or ".join(name if sign == "+" else f"not {name}" for sign, name in literals))

    @property
    def polarities(self) -> str | None:
        """The signs of the literals, if the formula is equivalent to a clause on all its variables."""
        if len(self.false_rows) != 1:
            return None
        return "".join("+" if sign == "-" else "-" for sign in self.false_rows[0])

    def __str__(self) -> str:
        return self.text


def is_operator(token: str) -> bool:
    """Whether the token is a connective, a bracket or a constant."""
    return token.lower() in _MEANING


def columns(count: int) -> list[int]:
    """For each of ``count`` variables, the rows in which it is ``+``. Bit i is row i of ``all_words``."""
    rows = 1 << count
    periods = (rows >> place for place in range(count))
    return [int(("0" * (period // 2) + "1" * (period // 2)) * (rows // period), 2) for period in periods]


def truth_table(tokens: Sequence[re.Match[str]], tables: Mapping[str, int]) -> int:
    """The rows in which a formula holds, given those of each operand under its text in lower case."""
    parser = _Parser(tokens, tables)
    table = parser.expression(0, 0)
    if parser.peek() is not None:
        raise parser.expected("an operator")
    return table


@lru_cache(maxsize=256)
def _parse(text: str) -> Formula:
    """Letter case is ignored, in variables too."""
    limits.require_within("the length of the formula", len(text), limits.FORMULA_CHARACTERS)
    with located(f"formula {quoted(text)}"):
        tokens = list(TOKEN.finditer(text))
        spelled: dict[str, str] = {}
        for token in tokens:
            if not is_operator(token[0]):
                if not token[0].lower().isidentifier():
                    raise InputError(f"unexpected {quoted(token[0])} at character {token.start() + 1}")
                spelled.setdefault(token[0].lower(), token[0])
        limits.require_within("the number of variables", len(spelled), limits.PORTS)
        table = truth_table(tokens, dict(zip(sorted(spelled), columns(len(spelled)), strict=True)))
    rows = all_words(len(spelled))
    return Formula(
        text.strip(),
        tuple(spelled[name] for name in sorted(spelled)),
        tuple(row for bit, row in enumerate(rows) if table >> bit & 1),
        tuple(row for bit, row in enumerate(rows) if not table >> bit & 1),
    )


class _Parser:
    """Precedence climbing."""

    def __init__(self, tokens: Sequence[re.Match[str]], tables: Mapping[str, int]) -> None:
        self.tokens = tokens
        self.position = 0
        self.tables = {"true": -1, "false": 0, **tables}

    def peek(self) -> str | None:
        if self.position == len(self.tokens):
            return None
        token = self.tokens[self.position][0].lower()
        return _MEANING.get(token, token)

    def expected(self, what: str) -> InputError:
        if self.peek() is None:
            return InputError(f"expected {what} at the end")
        token = self.tokens[self.position]
        return InputError(f"expected {what} at character {token.start() + 1}, found {quoted(token[0])}")

    def expression(self, strength: int, depth: int) -> int:
        table = self.operand(depth)
        while (operator := self.peek()) in _BINARY and _STRENGTH[operator] >= strength:
            self.position += 1
            # Only implication groups to the right.
            right = self.expression(_STRENGTH[operator] + (operator != "->"), depth + 1)
            table = _BINARY[operator](table, right)
        return table

    def operand(self, depth: int) -> int:
        limits.require_within("the nesting", depth, limits.NESTING)
        token = self.peek()
        if token not in ("not", "(") and token not in self.tables:
            raise self.expected("a variable")
        self.position += 1
        if token == "not":
            return ~self.operand(depth + 1)
        if token != "(":
            return self.tables[str(token)]
        table = self.expression(0, depth + 1)
        if self.peek() != ")":
            raise self.expected("a closing bracket")
        self.position += 1
        return table
