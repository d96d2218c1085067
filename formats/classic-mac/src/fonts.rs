//! What a classic font number tells.

use docarc_encoding::Encoding;
use docarc_model::{Font, FontClass};

pub(crate) const SYMBOL: u16 = 23;
/// From here on each script has 512 numbers.
const FIRST_OF_OTHER_SCRIPTS: u16 = 0x4000;

/// The numbers that Apple fixed. Others differ from one Mac to the next.
pub(crate) fn font(number: u16) -> Option<Font> {
    use FontClass::{Decorative, Monospace, SansSerif, Script, Serif, Unknown};
    let (family, class) = match number {
        0 => ("Chicago", SansSerif),
        1 | 3 => ("Geneva", SansSerif),
        2 => ("New York", Serif),
        4 => ("Monaco", Monospace),
        5 => ("Venice", Script),
        6 => ("London", Decorative),
        7 => ("Athens", Serif),
        8 => ("San Francisco", Decorative),
        9 => ("Toronto", Serif),
        11 => ("Cairo", Decorative),
        12 => ("Los Angeles", Script),
        13 => ("Zapf Dingbats", Decorative),
        14 => ("Bookman", Serif),
        15 => ("Helvetica Narrow", SansSerif),
        16 => ("Palatino", Serif),
        18 => ("Zapf Chancery", Script),
        20 => ("Times", Serif),
        21 => ("Helvetica", SansSerif),
        22 => ("Courier", Monospace),
        SYMBOL => ("Symbol", Unknown),
        24 => ("Mobile", Decorative),
        33 => ("Avant Garde", SansSerif),
        34 => ("New Century Schoolbook", Serif),
        2002 => ("Charcoal", SansSerif),
        0x4000 => ("Osaka", SansSerif),
        0x4034 => ("Osaka-Mono", Monospace),
        _ => return None,
    };
    Some(Font::new(family, class))
}

/// Whether the number stands for a font of the system's, whose script is the system's too.
pub(crate) fn follows_system(number: u16) -> bool {
    number <= 1
}

/// The script's number. Roman is 0.
pub(crate) fn script(number: u16) -> u32 {
    number.checked_sub(FIRST_OF_OTHER_SCRIPTS).filter(|_| number < 0x8000).map_or(0, |past| u32::from(past / 512) + 1)
}

/// Whether a byte starts a character of two.
pub(crate) fn is_lead_byte(byte: u8, encoding: Encoding) -> bool {
    match encoding {
        Encoding::SHIFT_JIS_MAC | Encoding::SHIFT_JIS | Encoding::SHIFT_JIS_WINDOWS => {
            matches!(byte, 0x81..=0x9f | 0xe0..=0xfc)
        }
        Encoding::BIG5 | Encoding::GB2312 | Encoding::GBK | Encoding::EUC_KR | Encoding::UTF_8 => byte >= 0xa1,
        _ => false,
    }
}

/// The encoding of a script. Apple's Chinese and Korean ones add a few signs to the national standards.
pub(crate) fn encoding(script: u32) -> Option<Encoding> {
    Encoding::for_apple_number(script).or(match script {
        2 => Some(Encoding::BIG5),
        3 => Some(Encoding::EUC_KR),
        25 => Some(Encoding::GB2312),
        _ => None,
    })
}
