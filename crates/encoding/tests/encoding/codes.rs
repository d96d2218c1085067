//! Names, and the reading and writing of codes.

use docarc_encoding::{
    EncodeOptions, Encoding as E, JapaneseOptions, LineEnd, Overline, Substitute, WaveDash, YenSign,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[test]
fn every_name_and_number_leads_back() {
    for &encoding in E::all() {
        assert_eq!(encoding.name().parse(), Ok(encoding));
        assert!(encoding.code_page().is_none_or(|number| E::for_code_page(number) == Some(encoding)), "{encoding}");
        assert!(encoding.web_name().is_none_or(|name| E::for_web_label(name).is_some()), "{encoding}");
    }
}

#[test]
fn labels_mean_one_thing_on_the_web_and_another_off_it() {
    for (label, plain, web) in [
        ("latin1", E::ISO_8859_1, Some(E::WINDOWS_1252)),
        ("Shift_JIS", E::SHIFT_JIS, Some(E::SHIFT_JIS_WINDOWS)),
        ("EUC-KR", E::EUC_KR, Some(E::WINDOWS_949)),
        (" gb2312 ", E::GB2312, Some(E::GBK)),
        ("hz-gb-2312", E::HZ, Some(E::HZ)),
        ("mac_latin2", E::MAC_CENTRAL_EUROPEAN, None),
        ("MacJapanese", E::SHIFT_JIS_MAC, None),
        ("CP850", E::DOS_850, None),
        ("utf_32_be", E::UTF_32BE, None),
    ] {
        assert_eq!((E::for_label(label), E::for_web_label(label)), (Some(plain), web), "{label}");
    }
    assert_eq!([E::for_label(""), E::for_label("utf-7"), E::for_code_page(0)], [None; 3]);
}

#[test]
fn known_codes_go_both_ways() {
    let known: [(E, &[u8], &str); 19] = [
        (E::UTF_16BE, b"\xD8\x3D\xDE\x00", "😀"),
        (E::UTF_32LE, b"\0\xF6\x01\0", "😀"),
        (E::DOS_437, b"\xC9\x82", "╔é"),
        (E::NEXTSTEP, b"\xDD", "é"),
        (E::SYMBOL, b"abm\xB7", "αβμ•"),
        (E::WINGDINGS, b"J\xFC\xFF", "☺✓\u{F0FF}"),
        (E::SHIFT_JIS, b"\\~\x81\x60\x81\x91", "\\~〜¢"),
        (E::SHIFT_JIS_WINDOWS, b"\x81\x60\x87\x40\xFB\xFC\xF0\x40", "～①髙\u{E000}"),
        (E::SHIFT_JIS_MAC, b"\\\x80\x85\x40\xFD", "¥\\①©"),
        (E::SHIFT_JIS_2004, b"\x82\xF5\x82\xA9\xF0\x40", "か゚か𠂉"),
        (E::EUC_JP, b"\xA1\xC1\x8E\xB1\x8F\xAB\xB1", "〜ｱé"),
        (E::ISO_2022_JP, b"\x1B$BF|\x1B(J\\\x1B(B\n", "日¥\n"),
        (E::ISO_2022_KR, b"\x1B$)Ca\x0EGQ\x0F", "a한"),
        (E::ISO_2022_CN, b"\x1B$)A\x0EVP\x0F\n\x1B$)A\x0EVP\x0F", "中\n中"),
        (E::HZ, b"~~~{VP~}", "~中"),
        (E::GB18030, b"\xA2\xE3\x94\x39\xFC\x36", "€😀"),
        (E::BIG5_HKSCS, b"\x88\x62\x88\x66", "Ê\u{304}Ê"),
        (E::EUC_TW, b"\xC4\xE3\x8E\xA2\xA1\xA1", "中乂"),
        (E::JOHAB, b"\xD0\x65", "한"),
    ];
    for (encoding, bytes, text) in known {
        assert_eq!(encoding.decode_lossy(bytes), text, "{encoding}");
        assert_eq!(encoding.encode(text).unwrap(), bytes, "{encoding}");
    }
    assert_eq!(E::EUC_KR.decode_lossy(b"\xA4\xD4\xA4\xB6\xA4\xD0\xA4\xD4\xA4\xD4a"), "쓔\u{3164}a");
    assert_eq!(E::WINDOWS_1258.encode("ệ").unwrap(), &b"\xEA\xF2"[..]);
}

#[test]
fn narrow_kinds_do_not_write_their_supersets() {
    for (narrow, wide, character) in [
        (E::SHIFT_JIS, E::SHIFT_JIS_WINDOWS, '①'),
        (E::EUC_KR, E::WINDOWS_949, '똠'),
        (E::GB2312, E::GBK, '國'),
        (E::GBK, E::GB18030, '😀'),
        (E::BIG5, E::BIG5_HKSCS, '嘅'),
        (E::ISO_2022_JP, E::ISO_2022_JP_2, 'é'),
        (E::SHIFT_JIS_WINDOWS, E::SHIFT_JIS_MAC, '¥'),
    ] {
        assert!(!narrow.can_encode(character) && wide.can_encode(character), "{narrow}");
    }
    assert!(!E::ISO_2022_JP.can_encode('\x1B'));
}

#[test]
fn damage_is_counted_and_spares_the_next_character() {
    for encoding in [E::UTF_8, E::SHIFT_JIS, E::SHIFT_JIS_2004, E::EUC_TW, E::GBK, E::JOHAB, E::ISO_2022_KR, E::HZ] {
        let mut text = String::from(">");
        assert_eq!((encoding.decode_into(b"\xE0\n\xE0", &mut text), &*text), (2, ">\u{FFFD}\n\u{FFFD}"), "{encoding}");
    }
}

#[test]
fn errors_give_places_and_substitutes_mind_the_shift_state() {
    let error = E::ASCII.encode("é\r\nab😀\rü").unwrap_err();
    let places: Vec<_> = error.characters.iter().map(|at| (at.character, at.line, at.column)).collect();
    assert_eq!(places, [('é', 1, 1), ('😀', 2, 3), ('ü', 3, 1)]);
    let mut options = EncodeOptions::default();
    options.substitute = Some(Substitute::CharacterReference);
    let encoded = E::ISO_2022_JP.encode_with("日é", &options).unwrap();
    assert_eq!((&*encoded.bytes, encoded.substituted), (&b"\x1B$BF|\x1B(B&#233;"[..], 1));
}

#[test]
fn japanese_options_choose_the_disputed_signs() {
    let mut options = EncodeOptions::default();
    let mut japanese = JapaneseOptions::default();
    (japanese.yen_sign, japanese.overline, japanese.wave_dash) = (YenSign::Yen, Overline::Overline, WaveDash::WaveDash);
    assert_eq!(E::SHIFT_JIS_WINDOWS.decode_with(b"\\~\x81\x60\x95\\", &japanese).0, "¥‾〜表");
    assert_eq!(E::WINDOWS_1252.decode_with(b"\\~", &japanese).0, "\\~");
    options.japanese = japanese;
    assert_eq!(E::SHIFT_JIS.encode_with("¥\\‾~～〜", &options).unwrap().bytes, &b"\\\\~~\x81\x60\x81\x60"[..]);
    options.japanese.yen_sign = YenSign::Backslash;
    assert_eq!(E::SHIFT_JIS_MAC.decode_with(b"\\\x80", &options.japanese).0, "\\\\");
    assert_eq!(E::SHIFT_JIS_MAC.encode_with("¥\\", &options).unwrap().bytes, &b"\\\\"[..]);
}

#[test]
fn the_commonest_line_end_is_found() {
    assert_eq!(["a", "a\r\nb\r\n\r", "\r\r\n\r"].map(LineEnd::detect), [None, Some(LineEnd::CrLf), Some(LineEnd::Cr)]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn what_was_read_and_can_be_written_reads_the_same(bytes: Vec<u8>, encoding in prop::sample::select(E::all())) {
        let text: String = encoding.decode_lossy(&bytes).chars().filter(|&one| encoding.can_encode(one)).collect();
        let written = encoding.encode(&text).unwrap();
        prop_assert_eq!(encoding.decode_lossy(&written), text.as_str());
    }
}
