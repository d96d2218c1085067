"""Converts styled documents with their looks intact, and says what could not be kept.

A source is a path (`str` or `os.PathLike`) or a document's bytes. Its format comes from its content; for bytes, `name`
can give the file name that breaks ties. Every function releases the GIL, so threads run them in parallel.
"""

import json
import os
import warnings
from typing import Any

from docarc import _native
from docarc._errors import (
    EncryptedError,
    Error,
    FileError,
    LimitError,
    LossError,
    MalformedError,
    NotFoundError,
    UnencodableError,
    UnsupportedError,
    typed_errors,
)
from docarc._requests import Input, Path, Source, Target, content_of
from docarc._results import Conversion, Info, Loss, Text

__version__ = _native.VERSION
__all__ = [
    "Conversion",
    "EncryptedError",
    "Error",
    "FileError",
    "Info",
    "LimitError",
    "Loss",
    "LossError",
    "MalformedError",
    "NotFoundError",
    "Text",
    "UnencodableError",
    "UnsupportedError",
    "convert",
    "info",
    "inspect",
    "text",
]


def convert(
    source: Source,
    to: str | None = None,
    *,
    output: Path | None = None,
    name: str = "",
    from_format: str | None = None,
    input_encoding: str | None = None,
    encoding: str | None = None,
    salvage: bool = False,
    strict: bool = False,
    force: bool = False,
) -> Conversion:
    """Converts a document to the format `to`, or to the one that the extension of `output` names.

    `output` is replaced atomically. Only `force` lets it be the input, or lets pictures beside it be overwritten.
    With `strict`, a loss raises `LossError`. With `salvage`, a file that no reader can open gives what text it has.
    """
    request = Input(content_of(source), name, from_format, input_encoding, salvage)
    target = Target(to, None if output is None else os.fsdecode(output), encoding, strict, force)
    with typed_errors():
        data, described = _native.convert(request, target)
    facts = json.loads(described)
    losses = tuple(Loss(**loss) for loss in facts["losses"])
    if strict and losses:
        error = LossError(f"not written, as it would lose: {'; '.join(map(str, losses))}")
        error.losses, error.hint = losses, "choose a format that holds more, or leave out strict"
        raise error
    return Conversion(data, facts["format"], losses, tuple(facts["warnings"]))


def text(
    source: Source,
    *,
    name: str = "",
    from_format: str | None = None,
    input_encoding: str | None = None,
    salvage: bool = False,
) -> Text:
    """A document's text, with a line for each paragraph and a tab between cells."""
    done = convert(source, "txt", name=name, from_format=from_format, input_encoding=input_encoding, salvage=salvage)
    result = Text(done.data, "utf-8")
    result.format_name, result.losses, result.warnings = done.format, done.losses, done.warnings
    return result


def info(source: Source, *, name: str = "", from_format: str | None = None, input_encoding: str | None = None) -> Info:
    """A document's format, encoding, properties, attachments and counts, as `docarc info --json` gives them."""
    with typed_errors():
        facts: Info = json.loads(_native.info(Input(content_of(source), name, from_format, input_encoding)))
    return facts


def inspect(source: Source, path: str = "/", *, depth: int | None = None, raw: bool = False) -> dict[str, Any]:
    """What is inside an Apple archive, from the value at `path` down, as `docarc inspect --json` gives it."""
    with typed_errors():
        described, warning = _native.inspect(Input(content_of(source)), path, depth, raw)
    if warning:
        warnings.warn(warning, UnicodeWarning, stacklevel=2)
    try:
        tree: dict[str, Any] = json.loads(described)
    except RecursionError:
        error = LimitError("the archive is nested more deeply than Python can read")
        error.hint = "pass depth"
        raise error from None
    return tree
