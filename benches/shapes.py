"""Documents of ordinary and of awkward shapes, as RTF, at any size."""

import random
import struct
import zlib
from collections.abc import Callable, Iterator

HEADER = r"{\rtf1\ansi\deff0{\fonttbl{\f0 Georgia;}}{\colortbl;\red160\green0\blue0;}"
LOOKS = ("", "", "", r"\b ", r"\i ", r"\cf1 ", r"\ul ", r"\fs28 ", r"caf\'e9 \u26085?\u26412? ")


def phrases() -> Iterator[str]:
    pick = random.Random(1)
    words = ["".join(pick.choices("etaoinshrdlucmfw", k=pick.randint(2, 9))) for _ in range(5000)]
    while True:
        yield "{" + pick.choice(LOOKS) + " ".join(pick.choices(words, k=pick.randint(2, 14))) + " }"


def row(*cells: str) -> str:
    edges = "".join(rf"\cellx{9000 * (number + 1) // len(cells)}" for number in range(len(cells)))
    return rf"\trowd{edges}" + "".join(rf"\pard\intbl {cell}\cell" for cell in cells) + "\\row\n"


def report(count: int) -> Iterator[str]:
    phrase = phrases()
    for number in range(count):
        yield r"\pard\sa120 " + "".join(next(phrase) for _ in range(7)) + "\\par\n"
        if number % 100 == 0:
            yield from (row(next(phrase), next(phrase)) for _ in range(4))


def one_paragraph(count: int) -> Iterator[str]:
    return (phrase for phrase, _ in zip(phrases(), range(count), strict=False))


def rows(count: int) -> Iterator[str]:
    return (row(str(number), "item", "price") for number in range(count))


def styles(count: int) -> Iterator[str]:
    for number in range(count):
        yield rf"\pard\li{number % 250 * 20}\sb{number // 250 * 20}\fs{16 + number % 250}\expndtw{number // 250} x\par"


def pictures(count: int) -> Iterator[str]:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    for number in range(count):
        pixels = zlib.compress((b"\0" + number.to_bytes(3, "big") * 8) * 8)
        chunks = [(b"IHDR", struct.pack(">IIBBBBB", 8, 8, 8, 2, 0, 0, 0)), (b"IDAT", pixels), (b"IEND", b"")]
        png = b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*parts) for parts in chunks)
        yield rf"{{\pict\pngblip\picw8\pich8 {png.hex()}}}\par"


def notes(count: int) -> Iterator[str]:
    return (rf"text\chftn{{\footnote\chftn note {number}}}\par" for number in range(count))


def links(count: int) -> Iterator[str]:
    for number in range(count):
        yield rf"{{\*\bkmkstart b{number}}}here{{\*\bkmkend b{number}}}"
        yield rf'{{\field{{\*\fldinst HYPERLINK \\l "b{number}"}}{{\fldrslt there}}}}\par'


def lists(count: int) -> Iterator[str]:
    for number in range(count):
        yield rf"\pard{{\*\pn\pnlvlbody\pndec\pnstart{number % 30000 + 1}{{\pntxta .}}}}item\par\pard between\par"


def sections(count: int) -> Iterator[str]:
    return (rf"\sectd{{\header head {number}\par}}text\par\sect" for number in range(count))


# Each with its full size.
SHAPES: dict[str, tuple[Callable[[int], Iterator[str]], int]] = {
    "report": (report, 12_000),
    "paragraph": (one_paragraph, 100_000),
    "rows": (rows, 100_000),
    "styles": (styles, 50_000),
    "pictures": (pictures, 5_000),
    "notes": (notes, 20_000),
    "links": (links, 20_000),
    "lists": (lists, 10_000),
    "sections": (sections, 5_000),
}


def rtf(shape: str, tenths: int = 10) -> str:
    body, count = SHAPES[shape]
    return HEADER + "".join(body(count * tenths // 10)) + "}"
