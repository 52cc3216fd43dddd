"""The one reader of certificates. It takes plain JSON alone, in which nothing is dropped or overridden."""

import bz2
import codecs
import gzip
import io
import json
import lzma
import os
import re
import zlib
from collections.abc import Iterable
from typing import Any

from gadgetry.model import limits
from gadgetry.model.errors import InputError, LimitError, quoted
from gadgetry.model.fields import Json, typed

UNPACKING_ERRORS = (OSError, EOFError, lzma.LZMAError, zlib.error)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_document(data: bytes) -> Json:
    """The JSON object in the bytes of a file. ``claim_from_json`` then refuses every foreign key."""
    data = unpacked(data)
    try:
        text = data.decode(encoding := encoding_of(data)).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} is not valid {encoding}") from None
    if not text.strip():
        raise InputError("the file is empty")
    if re.match(r"""\s*\{\s*['"]fpatterns""", text):
        raise InputError("the paper's format holds no evidence; 'gadgetry verify' computes it")
    try:
        return typed(parse_json(text), dict, "the content")
    except json.JSONDecodeError as error:
        raise InputError(f"{json_problem(error)}; a certificate is JSON and nothing else") from None


def parse_json(text: str) -> object:
    try:
        return json.loads(text, object_pairs_hook=without_repeats, parse_constant=_no_constant)
    except RecursionError:
        raise LimitError(f"the nesting is past the limit of {limits.NESTING}") from None
    except (json.JSONDecodeError, InputError):
        raise
    except ValueError:
        raise LimitError("a number has too many digits") from None


def json_problem(error: json.JSONDecodeError) -> str:
    return f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}"


def without_repeats(pairs: Iterable[tuple[Any, Any]]) -> Json:
    data: Json = {}
    for key, value in pairs:
        if key in data:
            raise InputError(f"the key {quoted(key)} is repeated")
        data[key] = value
    return data


def _no_constant(name: str) -> None:
    raise InputError(f"{name} is no JSON value")


def encoding_of(data: bytes) -> str:
    unmarked = "utf-16-be" if data[:1] == b"\0" else "utf-16-le" if data[1:2] == b"\0" else "utf-8"
    return next((name for mark, name in _MARKS if data.startswith(mark)), unmarked)


def unpacking(stream: io.BufferedIOBase, start: bytes) -> io.BufferedIOBase:
    """Wrap a stream that starts with these ten bytes so that gzip, bzip2, xz and lzma read as plain."""
    if start.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=stream)
    if re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", start):
        return bz2.BZ2File(stream)
    return lzma.LZMAFile(stream) if start.startswith((b"\xfd7zXZ", b"]\0\0")) else stream  # type: ignore[arg-type]


def unpacked(data: bytes) -> bytes:
    try:
        return read_bounded(unpacking(io.BytesIO(data), data[:10]))
    except UNPACKING_ERRORS as error:
        raise InputError(f"the packed file is damaged: {error}") from None


def read_bounded(stream: io.BufferedIOBase) -> bytes:
    data = io.BytesIO()
    while chunk := stream.read(2**20):
        data.write(chunk)
        if data.tell() > limits.FILE_BYTES:
            raise LimitError(f"unpacked, the file is past the limit of {limits.FILE_BYTES:,} bytes")
    return data.getvalue()


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            limits.require_within(
                "the file size in bytes", os.fstat(file.fileno()).st_size, limits.FILE_BYTES
            )
            return read_bounded(file)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror or error}") from None
