#!/usr/bin/env python3
"""Fills fuzz/corpus with each target's first inputs: seed.py DOCARC [FOLDER...]

They are fuzz/seeds, the project's corpus in every format, and the small files of any other folders.
Each target also gets a dictionary of the names and numbers that its parser's source holds.
"""

import hashlib
import io
import json
import plistlib
import re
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
# Small inputs run fast. Only formats with bulky frames get more.
LARGEST = 32 * 1024
USUAL_SIZE = 8 * 1024
BULKY = ("doc", "docx", "odt", "wordml", "journal", "settings", "vim")
WRITTEN = "rtf rtfd docx wordml doc odt fodt html md webarchive docarc keyed clipping pencil"
TARGETS = {"docarc": "docarc_file", "clipping": "carriers", "simpletext": "carriers", "salvage": "carriers"}
CARRIER_SUFFIXES = (".bin", ".hqx", ".rsrc", ".as", ".docx")
PICTURE_SUFFIXES = (".png", ".bmp", ".tiff", ".wmf", ".emf", ".pict", ".pct")
SOURCES = {
    "carriers": "crates/forks formats/classic-mac",
    "commands": "crates/editor/src/commands",
    "doc": "formats/doc",
    "docarc_file": "formats/native",
    "docx wordml": "formats/word crates/kit",
    "html": "formats/html",
    "journal": "crates/editor/src/stored",
    "keyed nib typedstream": "crates/inspect formats/cocoa",
    "md": "formats/markdown",
    "metafile": "formats/pdf/src/metafile",
    "odt": "formats/odt",
    "pdf": "formats/rtf/src/read",
    "pencil records wordstar": "formats/vintage",
    "picture": "crates/picture",
    "plist": "crates/archive/src/plist",
    "replace_list": "crates/tools",
    "rtf rtfd": "formats/rtf crates/kit",
    "settings": "crates/editor/src/config crates/editor/src/stored",
    "txt": "crates/encoding",
    "vim": "crates/guard",
    "webarchive": "formats/webarchive",
}
EXTREMES = (b"2147483647", b"-2147483648", b"4294967295", b"65535", b"1e38", b"\xff\xff\xff\x7f", b"\0\0\0\x80")


def add(target: str, content: bytes) -> None:
    if len(content) <= (LARGEST if target in BULKY else USUAL_SIZE) and (FUZZ / "targets" / f"{target}.rs").exists():
        folder = FUZZ / "corpus" / target
        folder.mkdir(parents=True, exist_ok=True)
        (folder / hashlib.sha1(content).hexdigest()).write_bytes(content)


def add_picture(name: str, content: bytes) -> None:
    add("picture", content)
    if name.endswith((".wmf", ".emf")):
        add("metafile", content)


def add_document(kind: str, content: bytes) -> None:
    if kind in ("docx", "odt"):
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as package:
                members = {name: package.read(name) for name in package.namelist()}
        except zipfile.BadZipFile:
            return
        for name, member in members.items():
            if name.endswith(PICTURE_SUFFIXES):
                add_picture(name, member)
        wanted = (name for name in members if not any(word in name for word in ("theme", "Thumb", "ettings")))
        content = DIVIDER.join(name.encode() + b"\n" + members[name] for name in wanted)
    elif kind == "keyed":
        add("plist", content)
    elif kind == "fodt":
        kind, content = "odt", b"content.xml\n" + content
    elif kind == "rtf":
        add("pdf", content)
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
    for suffixes, target in ((CARRIER_SUFFIXES, "carriers"), ((".plist",), "plist")):
        if path.suffix in suffixes:
            add(target, content)
    if path.suffix in PICTURE_SUFFIXES:
        add_picture(path.name, content)


def journal_records(journal: bytes) -> Iterator[bytes]:
    at = journal.index(b"\n") + 1
    while at < len(journal):
        (length,) = struct.unpack_from("<I", journal, at)
        yield journal[at + 8 : at + 8 + length]
        at += 8 + length


def add_own_files(docarc: str) -> None:
    shutil.copytree(FUZZ / "seeds", FUZZ / "corpus", dirs_exist_ok=True)
    for path in [*CORPUS.glob("*.*"), *CORPUS.glob("frozen/*")]:
        for kind in WRITTEN.split():
            command = [docarc, "convert", "--substitute", "-t", kind, str(path)]
            add_document(kind, subprocess.run(command, capture_output=True, check=True).stdout)
    for journal in CORPUS.rglob("*.journal"):
        snapshot = journal.with_suffix(".snapshot").read_bytes()
        add("journal", DIVIDER.join([snapshot, *journal_records(journal.read_bytes())]))
    for swap in CORPUS.rglob("*.swp"):
        add("vim", swap.read_bytes())
    add("plist", plistlib.dumps(plistlib.loads((CORPUS / "menu.webarchive").read_bytes())))
    state = ("v1/views/sample", "v1/preferences", "../frozen-recent-files", "v1/workspace")
    stored = [CORPUS / "frozen-settings/settings.toml", *(CORPUS / "frozen-state" / name for name in state)]
    for count in (1, 2, len(stored)):
        add("settings", DIVIDER.join(path.read_bytes() for path in stored[:count]))
    for call in (FUZZ / "seeds/commands/all").read_bytes().splitlines():
        add("commands", b"select-all\n" + call + b"\nundo\nredo\n")


def add_metafiles() -> None:
    """One picture for each kind of record, after records that choose a pen and a font."""
    numbers = [1, 2, 40, 30, 3, 1, 5, 9, 20, 7, 2, 0, 1, 8, 30, 30, 4, 4, 2, 60]
    frame = struct.pack("<10I4s11I", 1, 88, 0, 0, 99, 99, 0, 0, 2000, 2000, b" EMF", *[0] * 7, 99, 99, 20, 20)
    for kind in range(2, 123):
        records = (struct.pack("<22I", each, 88, *numbers) for each in (38, 82, 37, kind, 43))
        add("metafile", frame + b"".join(records))
    for function in numbers_in((FUZZ.parent / "formats/pdf/src/metafile/wmf.rs").read_text()):
        records = (struct.pack("<I21H", 23, each & 0xFFFF, *numbers) for each in (0x20C, 0x2FA, 0x2FB, 0x12D, function))
        add("metafile", struct.pack("<9H", 1, 9, 0x300, 0, 0, 0, 0, 0, 0) + b"".join(records))


def numbers_in(source: str) -> set[int]:
    return {int(digits, 16) for digits in re.findall(r"\b0x([0-9a-fA-F]{2,8})\b", source)}


def write_dictionary(target: str, folders: list[str]) -> None:
    files = (path for folder in folders for path in (FUZZ.parent / folder).rglob("*.rs") if "test" not in path.name)
    source = "".join(path.read_text().split("#[cfg(test)]\nmod tests {")[0] for path in files)
    names = {name.encode() for name in re.findall(r'"([^"\s\\]{2,40})"', source)}
    if target in ("rtf", "rtfd", "pdf"):
        names = {b"\\" + name + b" " for name in names}
    elif target in ("docx", "wordml"):
        names |= {b"<w:" + name + b' w:val="2"/>' for name in names}
    elif target in ("html", "md"):
        names |= {b"<" + name + b">" for name in names}
    numbers = (number.to_bytes(4, "little").rstrip(b"\0") for number in numbers_in(source))
    words = filter(None, {*names, *numbers, *EXTREMES})
    lines = ('"' + "".join(f"\\x{byte:02x}" for byte in word) + '"\n' for word in sorted(words))
    (FUZZ / "corpus" / f"{target}.dict").write_text("".join(lines))


def main() -> None:
    docarc, *others = sys.argv[1:]
    add_own_files(docarc)
    add_metafiles()
    for targets, folders in SOURCES.items():
        for target in targets.split():
            write_dictionary(target, folders.split())
    for folder in [CORPUS, *map(Path, others)]:
        for path in folder.rglob("*"):
            if path.is_file() and path.stat().st_size <= LARGEST:
                add_file(docarc, path)


if __name__ == "__main__":
    main()
