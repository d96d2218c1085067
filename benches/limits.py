#!/usr/bin/env python3
"""Gives docarc files that are made to exhaust it, under a memory cap of 1 GB: limits.py [CASE...]

None may crash it. A refusal must come within 2 seconds, and a file that is within the limits be converted within 10.
"""

import base64
import io
import plistlib
import struct
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path

from measuring import DOCARC, convert, run, scratch_folder

MOST_BYTES = 1 << 30
SECONDS_TO_REFUSE = 2
SECONDS_TO_CONVERT = 10
CORPUS = Path(__file__).resolve().parent.parent / "corpus"
DEEP = 1_000_000
LONG = "abcdefghij" * 50_000
OFTEN = 30_000
WORD = '<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:body>'
OFFICE = '<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0">'
OFFICE_TEXT = "<office:body><office:text>"
WIDE_CELL = '<table:table-cell table:number-columns-spanned="60000"/>'
ENTITIES = (
    "<!DOCTYPE x [<!ENTITY e0 'ha'>" + "".join(f"<!ENTITY e{n + 1} '{f'&e{n};' * 10}'>" for n in range(12)) + "]>"
)


def package(sample: str, parts: dict[str, str], filler: str = "", megabytes: int = 0) -> bytes:
    """A sample with other parts. The last is followed by so much filler."""
    result = io.BytesIO()
    with zipfile.ZipFile(CORPUS / sample) as old, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as new:
        for member in old.infolist():
            if member.filename not in parts:
                new.writestr(member, old.read(member))
        for number, (name, content) in enumerate(parts.items(), 1):
            with new.open(name, "w", force_zip64=True) as part:
                part.write(content.encode())
                for _ in range(megabytes if number == len(parts) else 0):
                    part.write(filler.encode() * ((1 << 20) // len(filler)))
    return result.getvalue()


def docx(body: str, filler: str = "", megabytes: int = 0, styles: str = "") -> bytes:
    parts = {"word/styles.xml": f"<w:styles>{styles}</w:styles>", "word/document.xml": WORD + body}
    return package("report.docx", parts, filler, megabytes)


def odt(body: str, filler: str = "", megabytes: int = 0, styles: str = "") -> bytes:
    content = f"{OFFICE}<office:automatic-styles>{styles}</office:automatic-styles>{OFFICE_TEXT}{body}"
    return package("report.odt", {"content.xml": content}, filler, megabytes)


def without_directory(whole: bytes) -> bytes:
    return whole[: whole.rindex(b"PK\x01\x02")]


def ole_with(place: Callable[[bytes], int], value: bytes) -> bytes:
    whole = (CORPUS / "report.doc").read_bytes()
    return whole[: place(whole)] + value + whole[place(whole) + len(value) :]


def allocation_table(ole: bytes) -> int:
    return (int.from_bytes(ole[76:80], "little") + 1) << ole[30]


def main_entry(ole: bytes) -> int:
    return ole.index("WordDocument".encode("utf-16-le"))


def shared_arrays() -> bytes:
    value: list[object] = ["leaf"]
    for _ in range(60):
        value = [value, value]
    return plistlib.dumps(value, fmt=plistlib.FMT_BINARY)


def binary_plist(body: bytes, objects: int = 1) -> bytes:
    return b"bplist00" + body + b"\x08" + struct.pack(">6xBBQQQ", 1, 1, objects, 0, 8 + len(body))


def repeated(rows: str, columns: str) -> bytes:
    cell = f"<table:table-cell {columns}><text:p>x</text:p></table:table-cell>"
    return odt(f"<table:table><table:table-row {rows}>{cell}</table:table-row></table:table>")


def cyclic_word_styles() -> bytes:
    style = '<w:style w:type="paragraph" w:styleId="s{}"><w:basedOn w:val="s{}"/></w:style>'
    use = '<w:p><w:pPr><w:pStyle w:val="s{}"/></w:pPr></w:p>'
    count = 20_000
    styles = "".join(style.format(n, (n + 1) % count) for n in range(count))
    return docx("".join(map(use.format, range(count))), styles=styles)


def cyclic_office_styles() -> bytes:
    style = '<style:style style:family="paragraph" style:name="s{}" style:parent-style-name="s{}"/>'
    count = 20_000
    styles = "".join(style.format(n, (n + 1) % count) for n in range(count))
    return odt("".join(f'<text:p text:style-name="s{n}">x</text:p>' for n in range(count)), styles=styles)


def cyclic_rtf_styles() -> str:
    styles = "".join(rf"{{\s{n}\sbasedon{(n + 1) % 20_000} s{n};}}" for n in range(20_000))
    return rf"{{\rtf1{{\stylesheet{styles}}}" + "".join(rf"\pard\s{n} x\par" for n in range(20_000)) + "}"


def huge_bitmap() -> str:
    header = struct.pack("<IiiHHIIiiII", 40, 60_000, 60_000, 1, 8, 1, 2, 0, 0, 1, 0)
    return r"{\rtf1{\pict\dibitmap0 " + (header + bytes(4) + b"\0\1").hex() + "}}"


def often_shown_picture() -> str:
    picture = base64.b64encode(b"GIF89a\1\0\1\0" + bytes(len(LONG))).decode()
    return f"[p]: data:image/gif;base64,{picture}\n\n" + "![][p]" * OFTEN


def often_shown_word_picture() -> bytes:
    relation = '<Relationships><Relationship Id="p" Type="/image" Target="p.gif"/></Relationships>'
    picture = '<w:p><w:r><w:pict><v:shape><v:imagedata r:id="p"/></v:shape></w:pict></w:r></w:p>'
    parts = {"word/_rels/document.xml.rels": relation, "word/p.gif": "GIF89a\1\0\1\0" + LONG}
    return package("report.docx", parts | {"word/document.xml": WORD + picture * OFTEN})


def long_word_link() -> bytes:
    relation = f'<Relationships><Relationship Id="l" Type="/hyperlink" Target="{LONG}"/></Relationships>'
    link = '<w:p><w:hyperlink r:id="l"><w:r><w:t>x</w:t></w:r></w:hyperlink></w:p>'
    return package("report.docx", {"word/_rels/document.xml.rels": relation, "word/document.xml": WORD + link * OFTEN})


def long_office_style(properties: str) -> bytes:
    style = f'<style:style style:family="paragraph" style:name="s">{properties}</style:style>'
    heir = '<style:style style:family="paragraph" style:name="s{}" style:parent-style-name="s"/>'
    body = "".join(f'<text:p text:style-name="s{n}">x</text:p>' for n in range(OFTEN))
    return odt(body, styles=style + "".join(map(heir.format, range(OFTEN))))


def long_office_label() -> bytes:
    level = f'<text:list-level-style-number text:level="1" style:num-format="1" style:num-suffix="{LONG}"/>'
    item = '<text:list text:style-name="l"><text:list-item><text:p>x</text:p></text:list-item></text:list>'
    return odt(item * OFTEN, styles=f'<text:list-style style:name="l">{level}</text:list-style>')


CASES: dict[str, Callable[[], bytes | str]] = {
    "bomb-of-spaces.docx": lambda: docx("", " ", 1500),
    "bomb-of-paragraphs.docx": lambda: docx("", "<w:p><w:r><w:t>A</w:t></w:r></w:p>", 900),
    "bomb-of-cells.docx": lambda: docx("<w:tbl><w:tr>", "<w:tc/>", 60),
    "bomb-without-sizes.docx": lambda: without_directory(docx("", " ", 1500)),
    "bomb.odt": lambda: odt("", "<text:p/>", 400),
    "entities.docx": lambda: package("report.docx", {"word/document.xml": f"{ENTITIES}{WORD}<w:p><w:r><w:t>&e12;"}),
    "entities.odt": lambda: package("report.odt", {"content.xml": f"{ENTITIES}{OFFICE}{OFFICE_TEXT}<text:p>&e12;"}),
    "entities.html": lambda: f"{ENTITIES}<html><p>&e12;",
    "entities.plist": lambda: ENTITIES.replace(" x ", " plist ") + "<plist><string>&e12;</string></plist>",
    "deep-groups.rtf": lambda: r"{\rtf1" + "{" * DEEP,
    "deep-fields.rtf": lambda: r"{\rtf1" + r"{\field{\fldrslt" * DEEP,
    "deep-tables.rtf": lambda: r"{\rtf1\intbl\itap2000000000 x\nestcell\nestrow\cell\row}",
    "deep.docx": lambda: docx("<w:tbl><w:tr><w:tc>" * 100_000),
    "deep.odt": lambda: odt("<text:list><text:list-item>" * 100_000),
    "deep-blocks.html": lambda: "<div>" * DEEP,
    "deep-formatting.html": lambda: "<b><i><p>x" * 100_000,
    "deep-tables.html": lambda: "<table><tr><td>" * 100_000,
    "deep-css.html": lambda: "<style>" + "@media all{:is(" * 100_000 + "</style><p>x",
    "deep-quotes.md": lambda: ">" * DEEP,
    "deep-lists.md": lambda: "- " * 100_000 + "x",
    "deep-lazy-lines.md": lambda: "> - " * 100_000 + "x\n" * 200_000,
    "deep-brackets.md": lambda: "[" * 200_000 + "*a " * 100_000,
    "deep-xml.plist": lambda: '<?xml version="1.0"?><plist>' + "<array>" * DEEP,
    "deep-openstep.plist": lambda: "(" * DEEP,
    "deep-json.plist": lambda: "[" * DEEP,
    "size-of-binary.rtf": lambda: r"{\rtf1{\pict\pngblip\bin2000000000 x}}",
    "size-of-bitmap.rtf": huge_bitmap,
    "size-of-array.plist": lambda: binary_plist(b"\xaf\x13" + (1 << 40).to_bytes(8, "big")),
    "size-of-table.plist": lambda: binary_plist(b"\x09", 1 << 40),
    "size-of-stream.doc": lambda: ole_with(lambda ole: main_entry(ole) + 120, b"\xff\xff\xff\x7f"),
    "size-of-tables.nib": lambda: b"NIBArchive" + struct.pack("<10I", 1, 10, *[1 << 30, 50] * 4),
    "shared-arrays.plist": shared_arrays,
    "spans.html": lambda: "<table>" + "<tr><td colspan=2000000000 rowspan=2000000000>x" * 20_000,
    "spans.docx": lambda: docx(
        "<w:tbl>" + '<w:tr><w:tc><w:tcPr><w:gridSpan w:val="2000000000"/></w:tcPr></w:tc></w:tr>' * 20_000
    ),
    "spans.odt": lambda: repeated(
        "", 'table:number-columns-spanned="2000000000" table:number-rows-spanned="2000000000"'
    ),
    "tall-cells.odt": lambda: odt(
        "<table:table><table:table-row>"
        + '<table:table-cell table:number-rows-spanned="30000"/>' * OFTEN
        + "</table:table-row>"
        + "<table:table-row/>" * OFTEN
    ),
    "wide-cells.odt": lambda: odt("<table:table><table:table-row>" + WIDE_CELL * OFTEN),
    "wide-rows.odt": lambda: odt("<table:table>" + f"<table:table-row>{WIDE_CELL}</table:table-row>" * OFTEN),
    "blank-rows.rtf": lambda: r"{\rtf1" + r"\tab\row" * 300_000 + "}",
    "universal-rules.html": lambda: "".join(f"<style>*{{margin:{n}px}}</style><p>x" for n in range(OFTEN)),
    "ragged.rtf": lambda: r"{\rtf1" + "".join(rf"\trowd\cellx{n + 1}\intbl x\cell\row" for n in range(30_000)) + "}",
    "ragged.html": lambda: "<table><tr>" + "<td>x" * 30_000 + "<tr><td>y" * 30_000,
    "ragged.md": lambda: "|a" * 30_000 + "\n" + "|-" * 30_000 + "\n" + "|x\n" * 30_000,
    "repeats.odt": lambda: repeated(
        'table:number-rows-repeated="2000000000"', 'table:number-columns-repeated="2000000000"'
    ),
    "repeated-spaces.odt": lambda: odt("<text:p>" + '<text:s text:c="2000000000"/>' * 1000),
    "reused-link.html": lambda: f"<a href={LONG}>" + "<p>x" * OFTEN,
    "reused-link.md": lambda: f"[l]: {LONG}\n\n" + "[l] " * OFTEN,
    "reused-link.docx": long_word_link,
    "reused-link.rtf": lambda: rf"{{\rtf1{{\field{{\*\fldinst HYPERLINK {LONG}}}{{\fldrslt " + r"x\par " * OFTEN,
    "reused-font.html": lambda: f"<style>p{{font-family:{LONG}}}</style>" + "<p>x" * OFTEN,
    "reused-font.rtf": lambda: rf"{{\rtf1{{\fonttbl{{\f1 {LONG};}}}}" + r"\f1 x\plain y" * OFTEN,
    "reused-font.odt": lambda: long_office_style(f'<style:text-properties fo:font-family="{LONG}"/>'),
    "reused-attribute.odt": lambda: long_office_style(f'<style:paragraph-properties other="{LONG}"/>'),
    "reused-name.rtf": lambda: rf"{{\rtf1{{\stylesheet{{\s1 {LONG};}}}}\s1" + r" x\par" * OFTEN,
    "reused-tabs.rtf": lambda: r"{\rtf1" + "".join(rf"\tx{n}" for n in range(OFTEN)) + r" x\par" * OFTEN,
    "reused-label.rtf": lambda: rf"{{\rtf1{{\*\pn\pnlvlbody\pndec{{\pntxta {LONG}}}}}" + r"x\par " * OFTEN,
    "reused-label.odt": long_office_label,
    "reused-guide.html": lambda: "<ruby>" + "<b>x</b>y" * OFTEN + f"<rt>{LONG}</ruby>",
    "reused-note.md": lambda: "x[^n] " * OFTEN + f"\n\n[^n]: {LONG}",
    "reused-picture.md": often_shown_picture,
    "reused-picture.docx": often_shown_word_picture,
    "pages.rtf": lambda: r"{\rtf1\fs3000 " + "abcdefg " * 120_000 + "}",
    "pages-with-header.rtf": lambda: r"{\rtf1{\header\fs2 " + "abcdefg " * OFTEN + "}" + r"x\page " * OFTEN + "}",
    "pages-with-header-row.html": lambda: (
        "<table><thead><tr><th style='font-size:1pt'>"
        + "abcdefg " * 10_000
        + "<tbody>"
        + "<tr height=500><td>x" * OFTEN
    ),
    "lines-of-link.html": lambda: f"<a href=https://example.org/{LONG}>" + "abcdefg " * 100_000,
    "leaders.rtf": lambda: r"{\rtf1\fs2\tldot\tx8600" + r"\tab\par" * 100_000 + "}",
    "waves.rtf": lambda: r"{\rtf1\fs2\ulwave\tx8600" + r"\tab\par" * 100_000 + "}",
    "crowded-page.html": lambda: "<table><tr>" + "<td>abcdefghijklmnopqrstuvwxyz" * OFTEN,
    "list-start.html": lambda: "<ol type=I start=2000000000>" + "<li>x" * 50_000,
    "cyclic-chains.doc": lambda: ole_with(allocation_table, b"".join(struct.pack("<I", n ^ 1) for n in range(128))),
    "cyclic-directory.doc": lambda: ole_with(lambda ole: main_entry(ole) + 68, struct.pack("<3I", 1, 2, 1)),
    "cyclic-styles.docx": cyclic_word_styles,
    "cyclic-styles.odt": cyclic_office_styles,
    "cyclic-styles.rtf": cyclic_rtf_styles,
    "cyclic-array.plist": lambda: binary_plist(b"\xa1\x00"),
}
TARGETS = ("txt", "md", "html", "rtf", "docx", "wordml", "odt", "fodt", "doc", "keyed", "pencil", "pdf")


def main() -> int:
    failures = 0
    with scratch_folder() as scratch:
        for name in sys.argv[1:] or CASES:
            content, path = CASES[name](), Path(scratch, name)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
            commands = {
                kind: convert(path, Path(scratch, f"out.{kind}"), "-t", kind, "--substitute") for kind in TARGETS
            }
            if path.suffix in (".plist", ".nib"):
                commands = {"inspect": [DOCARC, "inspect", "--json", path]}
            if path.suffix == ".plist":
                commands["plutil"] = [DOCARC, "plutil", "-convert", "xml1", "-o", "-", path]
            runs = {
                kind: run(line, most_bytes=MOST_BYTES, most_seconds=SECONDS_TO_CONVERT)
                for kind, line in commands.items()
            }
            kind, worst = max(runs.items(), key=lambda item: (item[1].status > 2, item[1].processor_seconds))
            is_late = any(one.status and one.processor_seconds > SECONDS_TO_REFUSE for one in runs.values())
            failed = is_late or worst.status > 2 or any("bug in" in one.messages for one in runs.values())
            outcome = worst.messages.strip().partition("\n")[0].removeprefix(f"docarc: {path}: ")[:110] or "read"
            figures = f"{worst.processor_seconds:5.2f} s {worst.megabytes:4.0f} MB"
            print(f"{'FAILED' if failed else 'ok':6} {name:24} {kind:7} {figures}  {outcome}", flush=True)
            failures += failed
    return failures > 0


if __name__ == "__main__":
    sys.exit(main())
