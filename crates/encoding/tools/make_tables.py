#!/usr/bin/env python3
"""Writes the tables that encoding_rs lacks: src/pages.rs and tables/*.trie.

Usage: make_tables.py NODE_MODULES, a folder that holds the npm package dingbat-to-unicode.
It also needs Perl's Encode and iconv. src/trie.rs describes the binary layout.
"""

import re
import struct
import subprocess
import sys
import unicodedata
from collections.abc import Iterable
from itertools import product
from pathlib import Path

CRATE = Path(__file__).resolve().parent.parent
Mapping = dict[bytes, str]
BYTES = [bytes([byte]) for byte in range(256)]
PAIRS = [bytes(pair) for pair in product(range(0x81, 0xFF), range(0x31, 0xFF))]
EUC_PAIRS = [bytes(pair) for pair in product(range(0xA1, 0xFF), repeat=2)]
PLANE_2_ROWS = {1, 3, 4, 5, 8, *range(12, 16), *range(78, 95)}

PYTHON_PAGES = """ascii latin_1 iso8859_9 iso8859_11 koi8_u koi8_t kz1048 cp437 cp720 cp737 cp775 cp850 cp852 cp855
    cp857 cp858 cp860 cp861 cp862 cp863 cp864 cp865 cp869 cp1125 mac_latin2 mac_greek mac_turkish mac_iceland
    mac_croatian mac_romanian mac_arabic mac_farsi"""
PERL_PAGES = {"MAC_HEBREW": "MacHebrew", "MAC_THAI": "MacThai", "NEXTSTEP": "nextstep", "VISCII": "viscii"}


def from_python(codec: str, codes: Iterable[bytes]) -> Mapping:
    mapping: Mapping = {}
    for code in codes:
        text = code.decode(codec, "replace")
        if "\ufffd" not in text and code[:1] not in mapping:
            mapping[code] = text
    return mapping


def from_perl(codec: str, codes: list[bytes]) -> Mapping:
    script = 'chomp; print unpack("H*", encode("UTF-8", decode($ENV{CODEC}, pack("H*", $_)))), "\\n"'
    lines = subprocess.check_output(
        ["perl", "-MEncode", "-ne", f'BEGIN {{ $ENV{{CODEC}} = "{codec}" }} {script}'],
        input="".join(code.hex() + "\n" for code in codes),
        text=True,
    ).split("\n")
    mapping: Mapping = {}
    for code, line in zip(codes, lines):
        text = bytes.fromhex(line).decode()
        if text and "\ufffd" not in text and code[:1] not in mapping:
            mapping[code] = text
    return mapping


def from_iconv(codec: str, codes: list[bytes]) -> Mapping:
    mapping: Mapping = {}
    for code in codes:
        result = subprocess.run(["iconv", "-f", codec, "-t", "UTF-8"], input=code, capture_output=True, check=False)
        if result.returncode == 0:
            mapping[code] = result.stdout.decode()
    return mapping


def cns_11643() -> Mapping:
    """EUC-TW's planes 1 and 2, found by asking iconv for every character of the basic plane."""
    characters = [chr(point) for point in range(0xA0, 0xFFFE) if not 0xD800 <= point < 0xE000]
    result = subprocess.run(
        ["iconv", "-c", "-f", "UTF-8", "-t", "EUC-TW"],
        input="\n".join(characters).encode(),
        capture_output=True,
        check=False,
    )
    mapping = {code: code.decode() for code in BYTES[:128]}
    for character, code in zip(characters, result.stdout.split(b"\n"), strict=True):
        if len(code) == 2:
            mapping[code] = mapping[b"\x8e\xa1" + code] = character
        elif code.startswith(b"\x8e\xa2"):
            mapping[code] = character
    return mapping


def with_controls(mapping: Mapping) -> Mapping:
    """Apple's tables leave the ASCII controls out."""
    return {**{code: code.decode() for code in [*BYTES[:32], BYTES[127]]}, **mapping}


def symbol_font(modules: Path, font: str) -> Mapping:
    source = (modules / "dingbat-to-unicode/dist/dingbats.js").read_text()
    rows = re.findall(r"(\d+): (\d+)", source.split(f'"{font.upper()}": {{')[1].split("}")[0])
    private = {bytes([byte]): chr(0xF000 + byte) for byte in range(32, 256)}
    return with_controls(private | {bytes([int(byte)]): chr(int(point)) for byte, point in rows})


def symbol(modules: Path) -> Mapping:
    """Adobe's table, with Greek letters for its look-alikes and standard characters for its private ones."""
    mapping = symbol_font(modules, "Symbol")
    for code, text in from_perl("AdobeSymbol", BYTES).items():
        if unicodedata.category(text) != "Co":
            mapping[code] = text
    return mapping | {b" ": " ", b"D": "\u0394", b"W": "\u03a9", b"m": "\u03bc"}


def literal(text: str) -> str:
    def shown(character: str) -> str:
        plain = unicodedata.category(character)[0] in "LNPS" and unicodedata.bidirectional(character)[0] not in "RA"
        return character if plain and character not in '"\\' else f"\\u{{{ord(character):x}}}"

    lines = [""]
    for piece in map(shown, text):
        if len(lines[-1]) + len(piece) > 108:
            lines.append("")
        lines[-1] += piece
    return '"\\\n    ' + "\\\n    ".join(lines) + '"'


def page(name: str, mapping: Mapping) -> str:
    # A few Mac codes stand for a letter and a hint for round trips; the letter is enough.
    cells = [re.sub("[\uf860-\uf87f]", "", mapping.get(code, ""))[:1] or "\ufffd" for code in BYTES]
    start = next((byte for byte, cell in enumerate(cells) if cell != chr(byte)), 255)
    return f"pub(crate) static {name}: Page = Page::new({literal(''.join(cells[start:]))});\n"


def vietnamese_pairs() -> str:
    """Triples of a letter that Windows-1258 lacks, and the base and tone mark that spell it."""
    held = from_python("cp1258", BYTES).values()
    pairs = product(filter(str.isalpha, held), filter(unicodedata.combining, held))
    spelled = {unicodedata.normalize("NFC", base + mark): base + mark for base, mark in pairs}
    return "".join(letter + pair for letter, pair in sorted(spelled.items()) if len(letter) == 1 and letter not in held)


def trie(mapping: Mapping) -> bytes:
    nodes: dict[tuple[int, ...], int] = {}
    strings: dict[str, int] = {}

    def cell(below: Mapping) -> int:
        if b"" in below:
            text = below[b""]
            return ord(text) if len(text) == 1 and text < "\uffff" else 0xD800 + strings.setdefault(text, len(strings))
        groups: dict[int, Mapping] = {}
        for code, text in below.items():
            groups.setdefault(code[0], {})[code[1:]] = text
        span = range(min(groups), max(groups) + 1)
        node = (span.start, len(span), *(cell(groups[byte]) if byte in groups else 0xFFFF for byte in span))
        return 0xDC00 + nodes.setdefault(node, len(nodes))

    root = cell(mapping)
    texts = [struct.unpack(f"<{len(raw) // 2}H", raw) for raw in (text.encode("utf-16-le") for text in strings)]
    records = [*nodes, *((len(units), *units) for units in texts)]
    words = [root, len(nodes)]
    at = len(words) + len(records)
    for record in records:
        words.append(at)
        at += len(record)
    words += [word for record in records for word in record]
    return struct.pack(f"<{len(words)}H", *words)


def main() -> None:
    modules = Path(sys.argv[1])
    pages = {codec.upper(): from_python(codec, BYTES) for codec in PYTHON_PAGES.split()}
    pages |= {name: with_controls(from_perl(codec, BYTES)) for name, codec in PERL_PAGES.items()}
    pages |= {"ARMSCII_8": from_iconv("ARMSCII-8", BYTES), "GEORGIAN_PS": from_iconv("GEORGIAN-PS", BYTES)}
    pages |= {"SYMBOL": symbol(modules), "WINGDINGS": symbol_font(modules, "Wingdings")}
    source = "//! Single-byte pages. Written by `tools/make_tables.py`: do not edit.\n\nuse crate::page::Page;\n\n"
    source += "".join(page(name, mapping) for name, mapping in pages.items())
    source += "\n/// Triples of a letter that Windows-1258 lacks, and the base and tone mark that spell it.\n"
    source += f"pub(crate) const VIETNAMESE_SPELLINGS: &str = {literal(vietnamese_pairs())};\n"
    (CRATE / "src/pages.rs").write_text(source)

    ascii_signs = {b"\\": "\\", b"~": "~", b"\x81\x5f": "\uff3c", b"\x81\xb0": "\uff5e"}
    tries = {
        "mac_japanese": with_controls(from_perl("MacJapanese", BYTES + PAIRS)),
        "shift_jis_2004": from_python("shift_jis_2004", BYTES + PAIRS) | ascii_signs,
        "euc_jis_2004": from_python("euc_jis_2004", BYTES + EUC_PAIRS + [b"\x8e" + code for code in BYTES])
        | from_python("euc_jis_2004", (b"\x8f" + pair for pair in EUC_PAIRS if pair[0] - 0xA0 in PLANE_2_ROWS)),
        "johab": from_python("johab", BYTES + PAIRS),
        "euc_tw": cns_11643(),
    }
    for name, mapping in tries.items():
        (CRATE / f"tables/{name}.trie").write_bytes(trie(mapping))


if __name__ == "__main__":
    main()
