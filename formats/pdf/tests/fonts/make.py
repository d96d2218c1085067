"""Makes boxes.ttf, the font with which tests run alike on every machine. Needs fontTools.

Every glyph is a box. East Asian ones are an em wide and the others half an em, and a line is one em tall.
"""

from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

NARROW = [chr(code) for code in [*range(0x20, 0x7F), *range(0x5D0, 0x5EB)]] + list("é•·¶→")
WIDE = [chr(code) for code in range(0x3041, 0x3094)] + list("、。「」ー日本語漢字")


def box(width: int) -> object:
    pen = TTGlyphPen(None)
    if width:
        pen.moveTo((50, 0))
        for corner in [(50, 700), (width - 50, 700), (width - 50, 0)]:
            pen.lineTo(corner)
        pen.closePath()
    return pen.glyph()


def main() -> None:
    names = {letter: f"u{ord(letter):04X}" for letter in NARROW + WIDE}
    widths = {".notdef": 500} | {name: 1000 if letter in WIDE else 500 for letter, name in names.items()}
    font = FontBuilder(1000, isTTF=True)
    font.setupGlyphOrder(list(widths))
    font.setupCharacterMap({ord(letter): name for letter, name in names.items()})
    font.setupGlyf({name: box(0 if name == names[" "] else width) for name, width in widths.items()})
    font.setupHorizontalMetrics({name: (width, 50) for name, width in widths.items()})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Boxes", "styleName": "Regular", "psName": "Boxes"})
    font.setupOS2(sTypoAscender=800, sTypoDescender=-200, usWinAscent=800, usWinDescent=200, fsType=0)
    font.setupPost(keepGlyphNames=False)
    font.updateHead(created=3_900_000_000, modified=3_900_000_000)
    font.font.recalcTimestamp = False
    font.save(Path(__file__).with_name("boxes.ttf"))


if __name__ == "__main__":
    main()
