//! The word that stands for each choice.

use docarc_archive::{Encode, Encoded, Encoder, Item, Result};
use docarc_encoding::LineEnd;
use docarc_model::{
    Alignment, BorderKind, Caps, Direction, FontClass, Ligatures, LineSpacing, NoteKind, NumberFormat, Placement,
    Script, SectionStart, Strike, TabAlignment, TabLeader, Underline, VerticalAlignment, WrapMode,
};

use crate::field::{Field, unknown_value};
use crate::reading::Reading;
use crate::writing::Writing;

/// A choice is its word. One with an amount is an array of the word and the amount.
macro_rules! words {
    ($($type:ident { $($word:literal => $variant:ident),* $(; $($counted:literal => $holder:ident(_)),*)? })*) => {$(
        impl Field for $type {
            #[allow(unreachable_patterns, unused_variables, reason = "only some can grow or have amounts")]
            fn write(&self, encoder: &mut Encoder, writing: &mut Writing) -> Result<Encoded> {
                match self {
                    $(Self::$variant => $word.encode(encoder),)*
                    $($(Self::$holder(amount) => {
                        [$counted.encode(encoder)?, amount.write(encoder, writing)?].encode(encoder)
                    })*)?
                    other => Err(unknown_value(other)),
                }
            }

            #[allow(unused_variables, reason = "only some have amounts")]
            fn read(item: Item, reading: &mut Reading) -> Result<Self> {
                match word_and_amount(item)? {
                    $(($word, None) => Ok(Self::$variant),)*
                    $($(($counted, Some(amount)) => Field::read(amount, reading).map(Self::$holder),)*)?
                    (word, _) => Err(unknown_value(word)),
                }
            }
        }
    )*};
}

fn word_and_amount(item: Item<'_>) -> Result<(&str, Option<Item<'_>>)> {
    item.decode().map(|word| (word, None)).or_else(|error| match item.decode::<Vec<Item>>().map_err(|_| error)?[..] {
        [word, amount] => Ok((word.decode()?, Some(amount))),
        _ => Err(unknown_value(item)),
    })
}

words! {
    Alignment { "start" => Start, "center" => Center, "end" => End, "justify" => Justify }
    BorderKind { "solid" => Solid, "double" => Double, "dotted" => Dotted, "dashed" => Dashed }
    Caps { "none" => None, "all" => All, "small" => Small }
    Direction { "leftToRight" => LeftToRight, "rightToLeft" => RightToLeft }
    FontClass {
        "unknown" => Unknown, "serif" => Serif, "sansSerif" => SansSerif, "monospace" => Monospace,
        "script" => Script, "decorative" => Decorative
    }
    Ligatures { "standard" => Standard, "none" => None, "all" => All }
    LineEnd { "lf" => Lf, "cr" => Cr, "crlf" => CrLf }
    LineSpacing { "single" => Single; "percent" => Percent(_), "atLeast" => AtLeast(_), "exact" => Exact(_) }
    NoteKind { "footnote" => Footnote, "endnote" => Endnote, "comment" => Comment }
    NumberFormat {
        "decimal" => Decimal, "bullet" => Bullet, "none" => None, "decimalZero" => DecimalZero,
        "lowerLetter" => LowerLetter, "upperLetter" => UpperLetter, "lowerRoman" => LowerRoman,
        "upperRoman" => UpperRoman, "ordinal" => Ordinal, "fullWidth" => FullWidth, "circled" => Circled,
        "ideographic" => Ideographic, "aiueo" => Aiueo, "iroha" => Iroha, "lowerCyrillic" => LowerCyrillic,
        "upperCyrillic" => UpperCyrillic, "lowerGreek" => LowerGreek
    }
    Placement { "inline" => Inline, "left" => Left, "right" => Right }
    Script { "normal" => Normal, "super" => Super, "sub" => Sub }
    SectionStart { "newPage" => NewPage, "continuous" => Continuous, "evenPage" => EvenPage, "oddPage" => OddPage }
    Strike { "none" => None, "single" => Single, "double" => Double }
    TabAlignment { "start" => Start, "center" => Center, "end" => End, "decimal" => Decimal }
    TabLeader { "none" => None, "dots" => Dots, "dashes" => Dashes, "line" => Line }
    Underline {
        "none" => None, "single" => Single, "words" => Words, "double" => Double, "thick" => Thick,
        "dotted" => Dotted, "dashed" => Dashed, "dashDot" => DashDot, "dashDotDot" => DashDotDot, "wave" => Wave
    }
    VerticalAlignment { "top" => Top, "middle" => Middle, "bottom" => Bottom }
    WrapMode { "window" => Window, "page" => Page, "none" => None; "columns" => Columns(_) }
}
