//! Rewrites what Ruby's expressions spell differently from fancy-regex's.

/// The expression with Ruby's meaning of `(?m)`, `\d`, `\s` and POSIX classes.
pub(crate) fn translate(expression: &str) -> String {
    let (mut translated, mut rest, mut class_depth) = (String::new(), expression, 0_usize);
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        let mut spelling = None;
        match first {
            '\\' => {
                length += rest[1..].chars().next().map_or(0, char::len_utf8);
                spelling = ascii_class(&rest[..length]).map(str::to_owned);
            }
            '[' => match posix_class(rest).filter(|_| class_depth > 0) {
                Some((class, end)) => (spelling, length) = (Some(class), end),
                None => {
                    class_depth += 1;
                    // A bracket that comes first in a class is one of its characters.
                    length =
                        ["[]", "[^]"].iter().find(|start| rest.starts_with(**start)).map_or(1, |start| start.len());
                }
            },
            ']' => class_depth = class_depth.saturating_sub(1),
            '(' if class_depth == 0 && rest.starts_with("(?#") => length = rest.find(')').map_or(1, |at| at + 1),
            '(' if class_depth == 0 && rest.starts_with("(?") => {
                length = rest.len() - rest[2..].trim_start_matches(['i', 'm', 'x', '-']).len();
                spelling = Some(rest[..length].replace('m', "s"));
            }
            _ => {}
        }
        translated.push_str(spelling.as_deref().unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    translated
}

fn ascii_class(escape: &str) -> Option<&'static str> {
    Some(match escape {
        r"\d" => "[0-9]",
        r"\D" => "[^0-9]",
        r"\s" => r"[\x09-\x0D\x20]",
        r"\S" => r"[^\x09-\x0D\x20]",
        _ => return None,
    })
}

/// The Unicode class for a leading `[:name:]`, and that one's length.
fn posix_class(text: &str) -> Option<(String, usize)> {
    let inside = text.strip_prefix("[:")?;
    let (negation, inside) = inside.strip_prefix('^').map_or(("", inside), |inside| ("^", inside));
    let (name, after) = inside.split_at(inside.find(|letter: char| !letter.is_ascii_lowercase())?);
    let after = after.strip_prefix(":]")?;
    let members = match name {
        "alnum" => r"\p{Alphabetic}\p{Nd}",
        "alpha" => r"\p{Alphabetic}",
        "blank" => r"\p{Zs}\t",
        "cntrl" => r"\p{Cc}",
        "digit" => r"\p{Nd}",
        "graph" => r"[^\p{White_Space}\p{Cc}\p{Cn}]",
        "lower" => r"\p{Lowercase}",
        "print" => r"[^\p{Cc}\p{Cn}]",
        "punct" => r"\p{P}$+<=>^`|~",
        "space" => r"\p{White_Space}",
        "upper" => r"\p{Uppercase}",
        "word" => r"\w",
        _ => return None,
    };
    Some((format!("[{negation}{members}]"), text.len() - after.len()))
}
