#!/usr/bin/env python3
"""Times docarc beside the other converters that are installed, on one thread each: compare.py [FILE...]

Without files it makes a long report, which LibreOffice saves in the other formats if it is there.
The peers are pandoc, carta and iconv on the PATH, and this Python's anydoc and office_oxide, timed without their start.
"""

import importlib.util
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from measuring import Command, Run, convert, run, scratch_folder
from shapes import rtf

ROUNDS = 5
MOST_SECONDS = 15
PROGRAMS = {"pandoc": ("rtf", "docx", "odt", "html"), "carta": ("rtf", "docx", "odt", "html")}
MODULES = {"anydoc": ("rtf", "docx", "odt", "doc"), "office_oxide": ("docx", "doc")}
TIMED_CALL = """
import pathlib, sys, time, {module}
start = time.perf_counter()
pathlib.Path(sys.argv[2]).write_text({module}.to_markdown(sys.argv[1]))
print(time.perf_counter() - start, file=sys.stderr)
"""


def best(command: Command, output: Path) -> Run:
    def once() -> Run:
        output.unlink(missing_ok=True)
        return run(command, most_seconds=MOST_SECONDS)

    # A run that fails or takes seconds is not worth repeating.
    first = once()
    return first if first.status or first.seconds > 3 else min(first, *(once() for _ in range(ROUNDS - 1)))


def show(tool: str, result: Run, own: Run) -> None:
    seconds = result.seconds
    figures = f"{seconds * 1000:8.1f} ms {result.megabytes:5.0f} MB {seconds / own.seconds:6.1f} times docarc's"
    failure = f"stopped after {MOST_SECONDS} s" if seconds >= MOST_SECONDS else "failed"
    print(f"  {tool:13} {failure if result.status else figures}", flush=True)


def compare(source: Path, output: Path) -> None:
    print(f"{source.name} to {output.suffix[1:]}")
    own, kind = best(convert(source, output), output), source.suffix[1:]
    show("docarc", own, own)
    for program in (name for name, kinds in PROGRAMS.items() if kind in kinds and shutil.which(name)):
        show(program, best([program, source, "-o", output], output), own)
    for module in (name for name, kinds in MODULES.items() if kind in kinds and importlib.util.find_spec(name)):
        if output.suffix == ".md":
            result = best([sys.executable, "-c", TIMED_CALL.format(module=module), source, output], output)
            show(module, result if result.status else replace(result, seconds=float(result.messages.split()[-1])), own)


def compare_transcoding(folder: Path) -> None:
    source, output = folder / "japanese.txt", folder / "utf-8.txt"
    source.write_bytes("日本語の文書を保存して変換する。カタカナと abc 123 も混ざる。\r\n".encode("cp932") * 1_000_000)
    print("Shift JIS to UTF-8")
    own = best(convert(source, output, "--input-encoding", "cp932"), output)
    show("docarc", own, own)
    if shutil.which("iconv"):
        show("iconv", best(["iconv", "-f", "cp932", "-t", "utf-8", source, "-o", output], output), own)


def make_reports(folder: Path) -> list[Path]:
    reports = [folder / f"report.{kind}" for kind in ("rtf", "docx", "odt", "doc", "html")]
    reports[0].write_text(rtf("report"))
    for report in reports[1:]:
        office: Command = ["soffice", "--convert-to", report.suffix[1:], "--outdir", folder, reports[0]]
        subprocess.run(
            office if shutil.which("soffice") else convert(reports[0], report), capture_output=True, check=True
        )
    return reports


def main() -> None:
    with scratch_folder() as scratch:
        folder, given = Path(scratch), [Path(name) for name in sys.argv[1:]]
        for source in given or make_reports(folder):
            compare(source, folder / "out.md")
        if not given:
            compare(folder / "report.rtf", folder / "out.docx")
            compare(folder / "report.docx", folder / "out.html")
            compare_transcoding(folder)


if __name__ == "__main__":
    main()
