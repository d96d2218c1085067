#!/usr/bin/env python3
"""Writes and reads each shape in each format, at a tenth of its size and in full: scaling.py [SHAPE|FORMAT...]

It prints the full size's processor time and peak memory, with their growth. It fails if either grows over 15 times.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from measuring import DOCARC, Command, Run, convert, run, scratch_folder
from shapes import SHAPES, rtf

MOST_GROWTH = 15
# Below this, a time says more about the machine than about docarc.
LEAST_SECONDS = 0.01


def compare(small: Command, large: Command) -> tuple[str, bool]:
    def measure(command: Command) -> Run:
        shutil.rmtree(command[-1], ignore_errors=True)
        return run(command)

    def growth(before: Run, after: Run) -> tuple[float, float]:
        return after.processor_seconds / max(
            before.processor_seconds, LEAST_SECONDS
        ), after.megabytes / before.megabytes

    before, after = measure(small), measure(large)
    if after.status:
        return f"failed: {after.messages.strip()}", False
    if max(growth(before, after)) > MOST_GROWTH:
        after = min(after, measure(large), key=lambda result: result.processor_seconds)
    time, memory = growth(before, after)
    figures = f"{after.processor_seconds:6.2f} s x{time:<4.1f} {after.megabytes:4.0f} MB x{memory:<4.1f}"
    return figures, max(time, memory) <= MOST_GROWTH


def main() -> int:
    formats = json.loads(subprocess.run([DOCARC, "formats", "--json"], capture_output=True, check=True).stdout)
    formats = [format for format in formats if format["write"]]
    formats = [format for format in formats if format["name"] in sys.argv] or formats
    failures = 0
    for shape in [shape for shape in SHAPES if shape in sys.argv] or SHAPES:
        with scratch_folder() as scratch:
            sources = [Path(scratch, f"source-{tenths}.rtf") for tenths in (1, 10)]
            for source, tenths in zip(sources, (1, 10), strict=True):
                source.write_text(rtf(shape, tenths))
            for format in formats:
                name = format["name"]
                files = [source.with_name(f"{source.stem}-as.{name}") for source in sources]
                writes = [convert(*pair, "-t", name, "--substitute") for pair in zip(sources, files, strict=True)]
                reads = [convert(file, Path(f"{file}.txt"), "-f", name) for file in files]
                results = {"write": compare(*writes)} | ({"read": compare(*reads)} if format["read"] else {})
                failed = not all(passed for _, passed in results.values())
                figures = "  ".join(f"{step} {figures}" for step, (figures, _) in results.items())
                print(f"{shape:10} {name:11} {figures}{'  NOT LINEAR' if failed else ''}", flush=True)
                failures += failed
    return failures > 0


if __name__ == "__main__":
    sys.exit(main())
