"""Runs a command, and measures it. It needs GNU time."""

import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

DOCARC = os.environ.get("DOCARC", str(Path(__file__).resolve().parent.parent / "target/release/docarc"))
Command = Sequence[str | Path]


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    processor_seconds: float
    megabytes: float
    status: int
    messages: str


def run(command: Command, *, most_bytes: int | None = None, most_seconds: int = 120) -> Run:
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (most_seconds, most_seconds))
        if most_bytes:
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))

    # A child starts with its parent's peak memory, so a small process stands between.
    with tempfile.NamedTemporaryFile("r") as peak, tempfile.TemporaryFile() as messages:
        timed: Command = ["/usr/bin/time", "-f", "%M", "-o", peak.name, *command]
        start = time.perf_counter()
        child = subprocess.Popen(timed, stdout=subprocess.DEVNULL, stderr=messages, preexec_fn=limit)  # noqa: PLW1509 (no threads)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        messages.seek(0)
        text = messages.read().decode(errors="replace")
        return Run(
            seconds, usage.ru_utime + usage.ru_stime, int(peak.read().split()[-1]) / 1024, child.returncode, text
        )


def convert(source: Path, target: Path, *options: str) -> Command:
    return [DOCARC, "convert", "-j", "1", "--quiet", *options, source, "-o", target]


def scratch_folder() -> tempfile.TemporaryDirectory[str]:
    """In memory where the system has such a folder, so that the disk is not what is measured."""
    return tempfile.TemporaryDirectory(dir="/dev/shm" if Path("/dev/shm").is_dir() else None)
