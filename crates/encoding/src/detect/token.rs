//! What can be said of a character in any language: how usual its case is, and how usual a sign is where it stands.

/// Surprise, in eighths of a bit.
pub(super) type Cost = i32;
pub(super) const BIT: Cost = 8;

pub(super) struct Token {
    /// The character in lower case.
    pub(super) folded: char,
    /// The cost of the character, unless it is a letter.
    pub(super) sign: Option<Cost>,
    /// The cost of a sign's place among letters, in scripts that put spaces between words.
    pub(super) placement: Cost,
    /// The cost of a letter's case and neighbours.
    pub(super) context: Cost,
}

impl Token {
    /// The cost of a sign in a double-byte encoding, where it is one among hundreds.
    pub(super) fn wide_cost(&self, cost: Cost) -> Cost {
        match self.folded {
            '①'..='ⓩ' | 'Ⅰ'..='ⅹ' | '\u{3200}'..='\u{33FF}' | '\u{FF01}'..='\u{FF65}' => 14 * BIT,
            _ => cost + 4 * BIT,
        }
    }
}

pub(super) fn tokenize(word: &str, tokens: &mut Vec<Token>) {
    tokens.clear();
    let (mut earlier, mut before) = (' ', ' ');
    let mut characters = word.chars().peekable();
    while let Some(character) = characters.next() {
        let after = characters.peek().copied().unwrap_or(' ');
        tokens.push(if is_letter(character) {
            let folded =
                if character == 'İ' { character } else { character.to_lowercase().next().unwrap_or(character) };
            let by_digit =
                !character.is_ascii() && is_cased(character) && (before.is_ascii_digit() || after.is_ascii_digit());
            let stutter = character == before && before == earlier;
            let stray_point = matches!(character, '\u{5B0}'..='\u{5C2}') && !matches!(before, '\u{5B0}'..='\u{5EA}');
            let context = case_cost(earlier, before, character)
                + Cost::from(by_digit || stutter) * 4 * BIT
                + Cost::from(stray_point) * 16 * BIT;
            Token { folded, sign: None, placement: 0, context }
        } else {
            let placement = placement_bits(before, character, after) * BIT;
            Token { folded: character, sign: Some(sign_bits(before, character) * BIT), placement, context: 0 }
        });
        (earlier, before) = (before, character);
    }
}

fn is_letter(character: char) -> bool {
    match character {
        'ª' | 'º' | 'µ' | 'ƒ' | '\u{2B0}'..='\u{2FF}' | '\u{2070}'..='\u{2FFF}' | '\u{FF01}'..='\u{FF5E}' => false,
        '\u{300}'..='\u{36F}' | '\u{E47}'..='\u{E4E}' | '\u{3040}'..='\u{30FA}' | '\u{4E00}'..='\u{D7A3}' => true,
        _ => character.is_alphabetic(),
    }
}

fn is_cased(character: char) -> bool {
    character.is_lowercase() || character.is_uppercase()
}

fn case_cost(earlier: char, before: char, letter: char) -> Cost {
    let in_capitals = earlier.is_uppercase() && before.is_uppercase();
    match (letter.is_uppercase(), in_capitals) {
        (true, true) => BIT / 4,
        (true, false) if before.is_lowercase() => 11 * BIT,
        (true, false) => 2 * BIT + BIT / 2,
        (false, true) if letter.is_lowercase() && letter != 'ß' => 8 * BIT,
        (false, _) => 0,
    }
}

fn is_drawing(character: char) -> bool {
    matches!(character, '\u{2500}'..='\u{25A0}')
}

fn sign_bits(before: char, sign: char) -> Cost {
    match sign {
        char::REPLACEMENT_CHARACTER | '\u{80}'..='\u{9F}' => 30,
        '\u{E000}'..='\u{F8FF}' => 24,
        _ if sign == before => 1,
        '0'..='9' | ':' | ';' | '?' | '<' | '>' | '=' => 4,
        '\0'..='\x7F' => 7,
        _ if is_drawing(sign) && is_drawing(before) => {
            // A line meets a corner or a crossing; corners seldom meet each other.
            if [before, sign].iter().any(|part| matches!(part, '─' | '═' | '▀'..='▓')) { 3 } else { 11 }
        }
        '’' => 4,
        '“' | '”' | '–' | '—' | '«' | '»' | '\u{A0}' => 6,
        '‘' | '„' | '…' | '€' | '£' | '°' | '©' | '•' => 7,
        '®' | '™' | '§' | '·' | '¿' | '¡' | '´' | 'º' | '№' | '،' | '؟' | '│' | '║' | '─' | '═' => {
            9
        }
        '×' | '±' | '½' | '²' | '³' | 'µ' | 'ª' | '¥' | '¢' | '\u{AD}' | '؛' | '־' | '―' | '\u{200C}'..='\u{200F}' => {
            11
        }
        '¼' | '¾' | '¹' | '†' | '¶' | '‰' | '‹' | '›' | '÷' | '₪' | '₫' | '฿' | '׳' | '״' | '։' => {
            13
        }
        _ if sign.is_numeric() || is_drawing(sign) => 13,
        _ => 16,
    }
}

fn placement_bits(before: char, sign: char, after: char) -> Cost {
    let (follows, precedes) = (is_letter(before), is_letter(after));
    let by_digit = before.is_ascii_digit() || after.is_ascii_digit();
    match sign {
        '\0'..='\x7F' | '\u{AD}' | '\u{200C}'..='\u{200F}' | '־' | '׳' | '״' | char::REPLACEMENT_CHARACTER => 0,
        // An apostrophe costs less than the two word ends that it makes.
        '’' | '´' if follows && "stST".contains(after) => -4,
        '’' if "Ieuyot".contains(before) && "dmlrv".contains(after) => -4,
        '’' | '´'
            if "cdjlmnrstuCDJLMNOST".contains(before) && (!after.is_ascii_lowercase() || "aehiouy".contains(after)) =>
        {
            -3
        }
        '’' | '´' => {
            if follows {
                3
            } else {
                6
            }
        }
        '\u{A0}' if after == ' ' => 7,
        '\u{A0}' => Cost::from(follows && precedes) * 3,
        '·' if before == 'l' && after == 'l' => -6,
        '–' | '—' | '…' if follows && precedes => 3,
        '–' | '—' | '…' => Cost::from(precedes) * 2,
        '“' | '”' | '‘' | '«' | '»' if follows != precedes => 0,
        '“' | '”' | '‘' | '«' | '»' => 2 + Cost::from(follows) * 9,
        '„' | '‚' | '¿' | '¡' | '•' | '‹' | 'µ' => Cost::from(follows) * 9,
        '®' | '™' | '²' | '³' | 'º' | 'ª' | '›' | '،' | '؟' | '؛' | '։' => Cost::from(precedes) * 9,
        '°' | '€' | '£' | '¥' | '¢' | '§' | '½' | '×' | '±' | '№' if by_digit => -2,
        _ => (Cost::from(follows) + Cost::from(precedes)) * 5,
    }
}
