"""Write a proof or a drawing in the format that its file's name promises."""

import sys
from collections.abc import Mapping
from pathlib import Path

from gadgetry.cli import common
from gadgetry.formats.files import write_file
from gadgetry.model.errors import InputError

_BINARY = ("pdf", "png")
# Endings that programs open as one fixed format, so that nothing else may stand in such a file.
_STRICT = "pdf png svg v jpg jpeg gif webp bmp tif tiff eps ps dvi doc docx odt rtf epub".split()  # noqa: SIM905


def chosen_format(format: str | None, output: str | None, endings: Mapping[str, str], default: str) -> str:
    """``endings`` gives the format for each ending of a file's name."""
    ending = Path(output or "").suffix.lower().removeprefix(".")
    kind = (format or endings.get(ending, default)).lower()
    if kind not in (*endings.values(), default):
        return kind  # The library names the formats that there are.
    if (ending in _STRICT or (kind in _BINARY and ending in endings)) and endings.get(ending) != kind:
        offer = (
            f"--format {kind} does not write that"
            if ending in endings
            else "choose one of ." + ", .".join(endings)
        )
        raise InputError(f"cannot write {output}: its name promises .{ending}; {offer}")
    return kind


def require_a_place(kind: str, output: str | None, as_json: bool) -> None:
    if kind in _BINARY and output is None and (as_json or sys.stdout.isatty()):
        raise InputError(f"{kind.upper()} is not text, so name a file for it with -o")


def emit(content: str | bytes, kind: str, output: str | None, as_json: bool) -> None:
    if isinstance(content, str):
        common.emit(content, kind, output, as_json)
    elif output is None:
        sys.stdout.buffer.write(content)
    else:
        write_file(output, content)
        common.show(as_json, {"format": kind, "output": output, "text": None})
