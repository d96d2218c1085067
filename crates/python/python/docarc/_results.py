"""What the functions return."""

from dataclasses import dataclass, field
from typing import Any, TypedDict


@dataclass(frozen=True)
class Loss:
    """Something that was not read or not written. Only the words in `what` may change between releases."""

    kind: str
    what: str
    count: int

    def __str__(self) -> str:
        return f"{self.what} ({self.count})"


@dataclass(frozen=True)
class Conversion:
    """A converted document. `data` is empty if it went to a file, and `format` is that of the input."""

    data: bytes = field(repr=False)
    format: str
    losses: tuple[Loss, ...]
    warnings: tuple[str, ...]


class Text(str):
    """A document's text, which also knows the input's format and what was lost."""

    format_name: str
    losses: tuple[Loss, ...]
    warnings: tuple[str, ...]


class Info(TypedDict):
    """What `docarc info --json` says of a file."""

    path: str
    format: str
    description: str
    encoding: str | None
    bom: bool | None
    line_ends: str | None
    encoding_candidates: list[dict[str, Any]]
    properties: dict[str, Any]
    paper: dict[str, float] | None
    attachments: list[dict[str, Any]]
    counts: dict[str, int]
    losses: list[dict[str, Any]]
    warnings: list[str]
