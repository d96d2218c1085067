"""What the functions raise."""

from collections.abc import Iterator
from contextlib import contextmanager

from docarc._native import Failure
from docarc._results import Loss


class Error(Exception):
    """The base of docarc's errors. The message names the file, the place and the cause."""

    hint: str | None = None
    """What to do next, if anything is known to help."""


class MalformedError(Error):
    """The input breaks its format's rules, and nothing of it can be read."""


class UnsupportedError(Error):
    """The input, or what was asked for, is beyond docarc."""


class EncryptedError(Error):
    """The input needs a password."""


class LimitError(Error):
    """The input is too large, too deeply nested, or expands too far."""


class UnencodableError(Error):
    """The text has characters that the output's encoding lacks."""


class LossError(Error):
    """A strict conversion met a loss, and wrote nothing."""

    losses: tuple[Loss, ...] = ()


class FileError(Error, OSError):
    """A file could not be read or written."""


class NotFoundError(FileError, FileNotFoundError):
    """A file or folder does not exist."""


_CLASSES: dict[str, type[Error]] = {
    "malformed": MalformedError,
    "unsupported": UnsupportedError,
    "encrypted": EncryptedError,
    "over-limit": LimitError,
    "unencodable": UnencodableError,
    "io": FileError,
    "not-found": NotFoundError,
}


@contextmanager
def typed_errors() -> Iterator[None]:
    try:
        yield
    except Failure as failure:
        kind, message, hint, errno = failure.args
        error = _CLASSES.get(kind, Error)(message)
        error.hint = hint
        if isinstance(error, OSError):
            error.errno = errno
        raise error from None
