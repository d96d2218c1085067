//! Words for completion. In Japanese, a word is a string of one script.

#[derive(Clone, Copy, PartialEq)]
enum Script {
    Spaced,
    Hiragana,
    Katakana,
    Kanji,
}

fn script(character: char) -> Option<Script> {
    Some(match character {
        'ぁ'..='ゖ' => Script::Hiragana,
        'ァ'..='ヺ' | 'ー' | 'ｦ'..='ﾟ' => Script::Katakana,
        _ if crate::readings::is_kanji(character) => Script::Kanji,
        '_' | '\u{300}'..='\u{36f}' => Script::Spaced,
        _ => return character.is_alphanumeric().then_some(Script::Spaced),
    })
}

/// The words of a text.
pub fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start_matches(|character| script(character).is_none());
        let first = script(text.chars().next()?);
        let (word, rest) = text.split_at(text.find(|character| script(character) != first).unwrap_or(text.len()));
        text = rest;
        Some(word)
    })
}

/// The word that a text ends in, which is empty if there is none.
pub fn last_word(text: &str) -> &str {
    let last = text.chars().next_back().and_then(script);
    &text[text.trim_end_matches(|character| last.is_some() && script(character) == last).len()..]
}
