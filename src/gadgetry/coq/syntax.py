"""Python values as Coq text."""

import textwrap
from collections.abc import Iterable

from gadgetry.model.errors import one_line

WIDTH = 110


def term(value: object) -> str:
    """A tuple becomes a tuple and a list a list. A string is Coq code already, so never a user's text.

    >>> term([((0, [1, 2]), True)])
    '[((0, [1; 2]), true)]'
    """
    if isinstance(value, tuple):
        return f"({', '.join(map(term, value))})"
    if isinstance(value, list):
        return f"[{'; '.join(map(term, value))}]"
    return str(value).lower() if isinstance(value, bool) else str(value)


def wrapped(text: str, indent: str = "  ") -> str:
    return textwrap.fill(
        text, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def definition(name: str, body: str) -> str:
    return wrapped(f"Definition {name} := {body}.")


def record(name: str, **fields: str) -> str:
    lines = ";\n".join(wrapped(f"  {field} := {value}", "    ") for field, value in fields.items())
    return f"Definition {name} := {{|\n{lines} |}}."


def comment(paragraphs: Iterable[str]) -> str:
    """Any text as one comment. Coq's comments nest, and a quote inside one starts a string.

    >>> comment(['a "b" *) c (* d'])
    "(* a 'b' * ) c ( * d *)"
    """
    safe = (one_line(text).replace('"', "'").replace("(*", "( *").replace("*)", "* )") for text in paragraphs)
    text = "\n\n".join(wrapped("   " + paragraph, "   ") for paragraph in safe)
    return f"(* {text.strip().encode('ascii', 'backslashreplace').decode()} *)"
