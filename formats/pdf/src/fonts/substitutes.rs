//! What stands in for a font that is not installed. Lists hold normalized names, the best first.

use docarc_model::FontClass;
use unicode_script::Script;

/// In lower case, without spaces and hyphens, and with full-width letters narrowed, as in `ＭＳ 明朝`.
pub(super) fn normalize(name: impl Iterator<Item = char>) -> String {
    let narrow = |letter| match letter {
        '！'..='～' => char::from((letter as u32 - 0xfee0) as u8),
        _ => letter,
    };
    let kept = name.map(narrow).filter(|letter| !matches!(letter, ' ' | '-' | '_' | '@' | '.' | '\u{3000}'));
    kept.map(|letter| letter.to_ascii_lowercase()).collect()
}

const SERIF: &str =
    "liberationserif timesnewroman tinos times nimbusroman texgyretermes freeserif notoserif dejavuserif";
const SANS: &str = "liberationsans arial arimo helvetica nimbussans texgyreheros freesans notosans dejavusans";
const MONO: &str = "liberationmono couriernew cousine courier nimbusmonops freemono dejavusansmono notosansmono menlo";
const CHANCERY: &str = "z003 texgyrechorus urwchanceryl applechancery monotypecorsiva";

/// The starts of names, and their substitutes. Those with the same widths come first; so do longer names.
const SIMILAR: &[(&str, &str)] = &[
    (
        "arialnarrow helveticanarrow helveticacondensed liberationsansnarrow",
        "liberationsansnarrow arialnarrow nimbussansnarrow",
    ),
    ("arial helv albany arimo liberationsans nimbussans swiss mssansserif microsoftsansserif", SANS),
    ("times tms thorndale tinos liberationserif nimbusrom dutch msserif cgtimes", SERIF),
    ("courier cumberland cousine liberationmono nimbusmono", MONO),
    ("calibri carlito", "carlito calibri lato"),
    ("cambria caladea", "caladea cambria"),
    ("georgia gelasio", "gelasio georgia dejavuserif"),
    ("palatino bookantiqua", "palatino palatinolinotype bookantiqua p052 texgyrepagella urwpalladiol"),
    ("bookman itcbookman", "bookmanoldstyle urwbookman texgyrebonum"),
    ("centurygothic avantgarde itcavantgarde futura", "centurygothic urwgothic texgyreadventor"),
    ("century newcentury", "centuryschoolbook c059 texgyreschola"),
    ("zapfchancery itczapfchancery applechancery monotypecorsiva zapfino", CHANCERY),
    ("monaco menlo andalemono lucidaconsole lucidasanstypewriter sfmono ohlfs", "menlo dejavusansmono lucidaconsole"),
    ("consolas", "inconsolata dejavusansmono"),
    ("verdana bitstreamverasans lucidagrande lucidasans geneva", "verdana dejavusans"),
    ("segoeui", "selawik opensans notosans"),
    ("garamond", "ebgaramond garamond"),
    ("baskerville", "librebaskerville baskerville"),
    ("comicsans chalkboard", "comicrelief comicneue comicsansms"),
    ("chicago charcoal sfns sfpro sfui applesystem", SANS),
    ("newyork", SERIF),
    ("symbol wingdings webdings zapfdingbats starsymbol", "opensymbol dejavusans"),
];

/// Whose forms the Chinese characters take.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Han {
    Japanese,
    Simplified,
    Traditional,
    Korean,
}

/// Parts of the names of East Asian fonts, and whether they have serifs.
const EAST_ASIAN: &[(&str, Han, bool)] = &[
    ("mincho 明朝 hiramin ryumin heiseimin kozmin yumin 教科書 楷書 行書", Han::Japanese, true),
    (
        "msgothic mspgothic msuigothic yugo ゴシック 角ゴ 丸ゴ hirakaku hiramaru hiragino ヒラギノ osaka meiryo メイリオ \
         heiseikaku kozgo ipagothic ipapgothic ipaexgothic takao vlgothic",
        Han::Japanese,
        false,
    ),
    ("mingliu 明體 lisung 標楷 dfkai biaukai", Han::Traditional, true),
    ("jhenghei 正黑 pingfangtc pingfanghk heititc lihei", Han::Traditional, false),
    ("simsun 宋 songti stsong fangsong kaiti 楷体", Han::Simplified, true),
    ("simhei 黑 yahei dengxian 等线 pingfang heiti", Han::Simplified, false),
    ("batang 바탕 myungjo myeongjo 명조 gungsuh 궁서", Han::Korean, true),
    ("gulim 굴림 dotum 돋움 malgun 고딕 applegothic applesdgothic nanum", Han::Korean, false),
];

pub(super) fn similar(name: &str) -> &'static str {
    let found = SIMILAR.iter().find(|(starts, _)| starts.split(' ').any(|start| name.starts_with(start)));
    found.map_or("", |(_, substitutes)| substitutes)
}

/// The language and class of an East Asian font.
pub(super) fn east_asian(name: &str) -> Option<(Han, FontClass)> {
    let &(_, han, serifs) = EAST_ASIAN.iter().find(|(parts, ..)| parts.split(' ').any(|part| name.contains(part)))?;
    Some((han, if serifs { FontClass::Serif } else { FontClass::SansSerif }))
}

pub(super) fn for_class(class: FontClass) -> [&'static str; 2] {
    match class {
        FontClass::Serif => [SERIF, SANS],
        FontClass::Monospace => [MONO, SANS],
        FontClass::Script => [CHANCERY, SERIF],
        _ => [SANS, SERIF],
    }
}

pub(super) fn for_han(han: Han, class: FontClass) -> [&'static str; 2] {
    let [serif, sans] = match han {
        Han::Japanese => [
            "notoserifcjkjp notoserifjp sourcehanserif hiraginominchopron yumincho msmincho ipaexmincho ipamincho takaomincho",
            "notosanscjkjp notosansjp sourcehansans hiraginosans hiraginokakugothicpron yugothic meiryo msgothic ipaexgothic \
             ipagothic takaogothic vlgothic",
        ],
        Han::Simplified => [
            "notoserifcjksc notoserifsc sourcehanserifsc songtisc simsun arplumingcn",
            "notosanscjksc notosanssc sourcehansanssc pingfangsc hiraginosansgb microsoftyahei wenquanyizenhei wenquanyimicrohei",
        ],
        Han::Traditional => [
            "notoserifcjktc notoseriftc sourcehanseriftc songtitc pmingliu arplumingtw",
            "notosanscjktc notosanstc sourcehansanstc pingfangtc heititc microsoftjhenghei wenquanyizenhei",
        ],
        Han::Korean => [
            "notoserifcjkkr notoserifkr sourcehanserifk applemyungjo batang nanummyeongjo unbatang",
            "notosanscjkkr notosanskr sourcehansansk applesdgothicneo malgungothic nanumgothic undotum",
        ],
    };
    if class == FontClass::Serif { [serif, sans] } else { [sans, serif] }
}

/// Fonts made for a script, besides Noto's, whose names follow from the script's.
pub(super) fn for_script(script: Script) -> &'static str {
    match script {
        Script::Arabic => "notonaskharabic amiri geezapro arial",
        Script::Hebrew => "davidclm arialhebrew",
        Script::Thai => "thonburi leelawadeeui garuda loma",
        Script::Devanagari => "lohitdevanagari kohinoordevanagari nirmalaui",
        _ => "",
    }
}

/// Fonts that have a little of everything.
pub(super) fn wide_ranging(class: FontClass) -> [&'static str; 2] {
    let nearest = match class {
        FontClass::Serif => "dejavuserif notoserif",
        FontClass::Monospace => "dejavusansmono notosansmono menlo consolas",
        _ => "",
    };
    let others = "dejavusans notosans notosanssymbols notosanssymbols2 notosansmath opensymbol segoeui segoeuisymbol \
        applesymbols lucidagrande arialunicodems notocoloremoji applecoloremoji segoeuiemoji symbola freeserif";
    [nearest, others]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_every_platform_find_their_kind() {
        let best = |name: &str| similar(&normalize(name.chars())).split(' ').next();
        assert_eq!(best("Helvetica Neue"), Some("liberationsans"));
        assert_eq!(best("Arial Narrow"), Some("liberationsansnarrow"));
        assert_eq!(best("Times New Roman CYR"), Some("liberationserif"));
        assert_eq!(best("Calibri Light"), Some("carlito"));
        let kind = |name: &str| east_asian(&normalize(name.chars()));
        assert!(kind("ＭＳ Ｐ明朝") == Some((Han::Japanese, FontClass::Serif)));
        assert!(kind("HiraKakuProN-W3") == Some((Han::Japanese, FontClass::SansSerif)));
        assert!(kind("新細明體") == Some((Han::Traditional, FontClass::Serif)));
        assert!(kind("Century Gothic").is_none());
    }
}
