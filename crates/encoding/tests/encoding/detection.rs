//! The detector's order of evidence, and its judgement of content.

use docarc_encoding::{Detection, Detector, Encoding as E, Evidence};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const RUSSIAN: &str = "Паром уходит в девять часов, возьмите тёплое пальто и ящик для рыбы.";
const JAPANESE: &str = "船は九時に出ますので、暖かい上着を持ってきてください。";

fn detect(bytes: &[u8]) -> Detection {
    Detector::new().detect(bytes)
}

fn found(encoding: E, text: &str) -> E {
    detect(&encoding.encode(text).unwrap()).encoding
}

#[test]
fn sentences_are_read_right() {
    let sentences = [
        (RUSSIAN, "cp1251 koi8-r cp866 cp855 iso-8859-5 mac-cyrillic utf-16le utf-32be"),
        (JAPANESE, "sjis euc-jp iso-2022-jp utf-16le utf-16be"),
        ("渡轮九点出发，请带上一件暖和的外套。", "gbk hz iso-2022-cn utf-16le utf-16be"),
        ("渡輪九點出發，請帶上一件暖和的外套。", "big5 euc-tw gbk"),
        ("배는 아홉 시에 떠나니 따뜻한 외투를 가져오세요.", "euc-kr johab iso-2022-kr utf-16le"),
        ("Le bac part à neuf heures : prévoyez un vêtement chaud, même en été.", "cp1252 macroman cp850 utf-16be"),
        ("Die Fähre fährt früh, und draußen ist es kühl.", "latin1 macroman cp437 nextstep"),
        ("Přívoz odjíždí v devět, vezměte si teplý kabát a šálu.", "cp1250 latin2 cp852 x-mac-ce"),
        ("Prom odpływa o dziewiątej, weź ciepły płaszcz i coś do picia.", "cp1250 latin2 cp852 x-mac-ce"),
        ("Keltas išplaukia devintą, pasiimkite šiltą paltą ir skėtį.", "cp1257 latin4 cp775"),
        ("Vapur dokuzda kalkıyor, yanınıza sıcak bir şey almayı unutmayın.", "cp1254 latin3 cp857"),
        ("Το πλοίο φεύγει στις εννέα, πάρτε ένα ζεστό παλτό.", "cp1253 cp737 cp869 mac-greek"),
        ("המעבורת יוצאת בתשע, הביאו מעיל חם.", "cp1255 cp862"),
        ("تغادر العبارة في التاسعة، فأحضر معطفا دافئا.", "cp1256 iso-8859-6"),
        ("เรือออกตอนเก้าโมง กรุณานำเสื้อกันหนาวมาด้วย", "tis-620 utf-16le"),
        ("It’s “only” £5 – or €6 – at 20°C… © the ferry", "cp1252 macroman"),
        ("╔════╦═══╗\n║ on ║ 1 ║\n╚════╩═══╝", "cp437"),
    ];
    for (text, labels) in sentences {
        for encoding in labels.split(' ').map(|label| label.parse::<E>().unwrap()) {
            let bytes = encoding.encode(text).unwrap();
            let detection = detect(&bytes);
            assert_eq!((&*detection.encoding.decode_lossy(&bytes), detection.binary), (text, false), "{encoding}");
        }
    }
}

#[test]
fn one_sign_in_english_is_western() {
    for text in [
        "don’t",
        "a – b",
        "£100",
        "5 €",
        "30°",
        "© 2001",
        "café",
        "it was naïve",
        "Mark™ pens",
        "so…",
        "½ cup",
        "• item",
    ] {
        for text in [text.to_owned(), format!("The note on the door says {text} and nothing else.\r\n")] {
            assert_eq!(found(E::WINDOWS_1252, &text), E::WINDOWS_1252, "{text}");
        }
    }
}

#[test]
fn kinds_are_told_by_their_own_codes_and_line_ends() {
    for (encoding, tail) in [
        (E::SHIFT_JIS, "\n"),
        (E::SHIFT_JIS, "\rC:\\"),
        (E::SHIFT_JIS_WINDOWS, "\r\n"),
        (E::SHIFT_JIS_WINDOWS, "髙①\n"),
        (E::SHIFT_JIS_MAC, "\r"),
        (E::SHIFT_JIS_MAC, "①②\n"),
        (E::SHIFT_JIS_2004, "𠂉か゚\n"),
    ] {
        assert_eq!(found(encoding, &[JAPANESE, tail].concat()), encoding, "{tail:?}");
    }
    assert_eq!(found(E::GB18030, "渡轮九点出发😀"), E::GB18030);
    assert_eq!(found(E::WINDOWS_949, "똠얌 수프를 먹었습니다"), E::WINDOWS_949);
}

#[test]
fn evidence_has_an_order() {
    let verdict = |attribute, bytes: &[u8]| {
        let detection = Detector::new().with_attribute(attribute).detect(bytes);
        (detection.encoding, detection.evidence)
    };
    let declared = b"# -*- coding: iso-8859-15-unix -*-\ncaf\xE9";
    assert_eq!(verdict(Some("macintosh;0"), b"\xFF\xFE\0\0"), (E::UTF_32LE, Evidence::Mark));
    assert_eq!(verdict(Some("MACINTOSH;0"), declared), (E::MAC_ROMAN, Evidence::Attribute));
    assert_eq!(verdict(Some(";1056"), b"a"), (E::SHIFT_JIS_WINDOWS, Evidence::Attribute));
    assert_eq!(verdict(Some("utf-16;256"), b"\0a\0b"), (E::UTF_16BE, Evidence::Attribute));
    assert_eq!(verdict(Some("utf-8;134217984"), declared), (E::ISO_8859_15, Evidence::Declaration));
    for head in ["<?xml version='1.0' encoding='koi8-u'?>", "@charset \"koi8-u\";", "<html><META charset=KOI8-U>"] {
        let text = [head, RUSSIAN].concat();
        assert_eq!(verdict(None, &E::KOI8_U.encode(&text).unwrap()), (E::KOI8_U, Evidence::Declaration));
        for stale in [E::WINDOWS_1251, E::UTF_8] {
            assert_eq!(verdict(None, &stale.encode(&text).unwrap()), (stale, Evidence::Content));
        }
    }
}

#[test]
fn utf8_survives_a_stray_byte_or_a_cut() {
    let long = [RUSSIAN.as_bytes(), b"\xFF"].concat();
    for bytes in [&long[..], b"march\xC3\xA9 \xFF ok", b"d\xC3\xA9j\xC3\xA0 vu, caf\xE9", &JAPANESE.as_bytes()[..11]] {
        assert_eq!(detect(bytes).encoding, E::UTF_8, "{bytes:?}");
    }
}

#[test]
fn late_and_rare_bytes_are_seen() {
    let text = ["plain words\n".repeat(100_000), RUSSIAN.to_owned()].concat();
    assert_eq!(found(E::KOI8_R, &text), E::KOI8_R);
}

#[test]
fn tildes_and_escapes_in_ascii_stay_ascii() {
    for text in ["(format t \"~{~a~^, ~}\" x)", "see~{ref}~{more~}", "\x1B[1mbold\x1B(B\x1B[m", "one\0", "hi"] {
        let detection = detect(text.as_bytes());
        assert_eq!((detection.encoding, detection.binary), (E::UTF_8, false), "{text:?}");
    }
}

#[test]
fn candidates_are_ranked_and_can_be_narrowed() {
    let bytes = E::WINDOWS_1252.encode("déjà vu, très bien").unwrap();
    let open = detect(&bytes);
    assert_eq!((open.candidates[1].encoding, open.close_call), (E::ISO_8859_1, None));
    assert!(open.candidates.is_sorted_by(|one, next| one.score >= next.score));
    let narrowed = Detector::new().with_candidates(&[E::UTF_16LE, E::DOS_864]).detect(&bytes);
    assert_eq!(narrowed.candidates.iter().map(|one| one.encoding).collect::<Vec<_>>(), [E::DOS_864]);
    assert_eq!(Detector::new().with_candidates(&[E::EUC_JP]).detect(b"ascii").encoding, E::EUC_JP);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn noise_is_binary(bytes in prop::collection::vec(any::<u8>(), 128..2000)) {
        prop_assert!(detect(&bytes).binary);
    }

    #[test]
    fn the_choice_heads_the_candidates(bytes in prop::collection::vec(9..=255_u8, 0..24)) {
        let detection = detect(&bytes);
        prop_assert_eq!(detection.candidates[0].encoding, detection.encoding);
    }
}
