"""What the native half is asked to do. It reads these fields by their names."""

import os
from dataclasses import dataclass

Path = str | os.PathLike[str]
Source = Path | bytes | bytearray | memoryview


@dataclass(frozen=True)
class Input:
    content: str | bytes
    name: str = ""
    format: str | None = None
    encoding: str | None = None
    salvage: bool = False


@dataclass(frozen=True)
class Target:
    format: str | None
    path: str | None
    encoding: str | None
    strict: bool
    force: bool


def content_of(source: Source) -> str | bytes:
    """A path as a string, or a document as bytes."""
    return bytes(source) if isinstance(source, bytes | bytearray | memoryview) else os.fsdecode(source)
