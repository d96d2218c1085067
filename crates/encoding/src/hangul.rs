//! KS X 1001's way to spell a syllable that it lacks: a filler, and then three letters.

pub(crate) const FILLER: char = '\u{3164}';
const INITIALS: &str = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ";
const VOWELS: &str = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ";
const FINALS: &str = "\u{3164}ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ";
const LETTER_LENGTH: usize = FILLER.len_utf8();

/// Turns the spelled syllables from `start` on into single characters.
pub(crate) fn compose(text: &mut String, start: usize) {
    if !text[start..].contains(FILLER) {
        return;
    }
    let spelled = text.split_off(start);
    let mut rest = spelled.as_str();
    while let Some((before, after)) = rest.split_once(FILLER) {
        let syllable = syllable(after);
        text.push_str(before);
        text.push(syllable.unwrap_or(FILLER));
        rest = if syllable.is_some() { &after[3 * LETTER_LENGTH..] } else { after };
    }
    text.push_str(rest);
}

fn syllable(text: &str) -> Option<char> {
    let (mut letters, mut number) = (text.chars(), 0);
    for choices in [INITIALS, VOWELS, FINALS] {
        number = (number * choices.len() + choices.find(letters.next()?)?) / LETTER_LENGTH;
    }
    char::from_u32(u32::from('가') + number as u32)
}
