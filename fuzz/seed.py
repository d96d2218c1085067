#!/usr/bin/env python3
"""Fills fuzz/corpus with each target's first inputs: seed.py DOCARC [FOLDER...]

They are fuzz/seeds, the project's corpus in every format, and the small files of any other folders.
"""

import hashlib
import io
import json
import plistlib
import shutil
import struct
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

FUZZ = Path(__file__).resolve().parent
CORPUS = FUZZ.parent / "corpus"
DIVIDER = b"\n--part--"
LARGEST = 48 * 1024
WRITTEN = ("rtf", "rtfd", "docx", "wordml", "doc", "odt", "html", "md", "webarchive", "docarc", "keyed", "pencil")
TARGETS = {"docarc": "docarc_file", "clipping": "carriers", "simpletext": "carriers", "salvage": "carriers"}
CARRIER_SUFFIXES = (".bin", ".hqx", ".rsrc", ".as", ".docx")
PICTURE_SUFFIXES = (".png", ".bmp", ".tiff", ".wmf", ".emf", ".pict", ".pct")


def add(target: str, content: bytes) -> None:
    if len(content) <= LARGEST and (FUZZ / "targets" / f"{target}.rs").exists():
        folder = FUZZ / "corpus" / target
        folder.mkdir(parents=True, exist_ok=True)
        (folder / hashlib.sha1(content).hexdigest()).write_bytes(content)


def add_document(kind: str, content: bytes) -> None:
    if kind in ("docx", "odt"):
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as package:
                members = {name: package.read(name) for name in package.namelist()}
        except zipfile.BadZipFile:
            return
        for name, member in members.items():
            if name.endswith(PICTURE_SUFFIXES):
                add("picture", member)
        wanted = (name for name in members if not any(word in name for word in ("theme", "Thumb", "ettings")))
        content = DIVIDER.join(name.encode() + b"\n" + members[name] for name in wanted)
    elif kind == "keyed":
        add("plist", content)
    add(TARGETS.get(kind, kind), content)


def add_file(docarc: str, path: Path) -> None:
    content = path.read_bytes()
    described = subprocess.run([docarc, "info", "--json", path], capture_output=True, check=False).stdout
    records = json.loads(described) if described else []
    if records and records[0].get("format"):
        add_document(records[0]["format"], content)
    for signature, target in ((b"bplist", "keyed"), (b"\x04\x0b", "typedstream"), (b"NIBArchive", "nib")):
        if content.startswith(signature):
            add(target, content)
    for suffixes, target in ((CARRIER_SUFFIXES, "carriers"), (PICTURE_SUFFIXES, "picture"), ((".plist",), "plist")):
        if path.suffix in suffixes:
            add(target, content)


def journal_records(journal: bytes) -> Iterator[bytes]:
    at = journal.index(b"\n") + 1
    while at < len(journal):
        (length,) = struct.unpack_from("<I", journal, at)
        yield journal[at + 8 : at + 8 + length]
        at += 8 + length


def add_own_files(docarc: str) -> None:
    shutil.copytree(FUZZ / "seeds", FUZZ / "corpus", dirs_exist_ok=True)
    for path in [*CORPUS.glob("*.*"), *CORPUS.glob("frozen/*")]:
        for kind in WRITTEN:
            command = [docarc, "convert", "--substitute", "-t", kind, str(path)]
            add_document(kind, subprocess.run(command, capture_output=True, check=True).stdout)
    for journal in CORPUS.rglob("*.journal"):
        snapshot = journal.with_suffix(".snapshot").read_bytes()
        add("journal", DIVIDER.join([snapshot, *journal_records(journal.read_bytes())]))
    for swap in CORPUS.rglob("*.swp"):
        add("vim", swap.read_bytes())
    add("plist", plistlib.dumps(plistlib.loads((CORPUS / "menu.webarchive").read_bytes())))


def main() -> None:
    docarc, *others = sys.argv[1:]
    add_own_files(docarc)
    for folder in [CORPUS, *map(Path, others)]:
        for path in folder.rglob("*"):
            if path.is_file() and path.stat().st_size <= LARGEST:
                add_file(docarc, path)


if __name__ == "__main__":
    main()
