//! Properties as a block of simple YAML at the top of a file.

use docarc_codec::{LossKind, Report};
use docarc_html::properties::{text_mut, texts};
use docarc_model::{Properties, Timestamp};

/// The properties, and the text after them.
pub(crate) fn read<'a>(text: &'a str, report: &mut Report) -> (Properties, &'a str) {
    let mut properties = Properties::default();
    let Some((block, rest)) = split(text) else { return (properties, text) };
    let mut lines = block.lines().filter(|line| !line.starts_with('#')).peekable();
    while let Some(line) = lines.next() {
        let further: Vec<_> = std::iter::from_fn(|| lines.next_if(|line| continues(line))).map(str::trim).collect();
        match split_key(line).and_then(|(key, value)| Some((key, values(value.trim(), &further)?))) {
            Some((key, values)) => set(&mut properties, key, values),
            None => report.lose(LossKind::Metadata, "nested front matter"),
        }
    }
    (properties, rest)
}

/// Whether a line belongs to the key before it.
fn continues(line: &str) -> bool {
    line.trim().is_empty() || line.starts_with([' ', '\t', '-', ']'])
}

fn split(text: &str) -> Option<(&str, &str)> {
    let mut lines = text.split_inclusive('\n');
    let start = lines.next().filter(|line| line.trim_end() == "---")?.len();
    // Otherwise the dashes are a rule.
    lines.clone().find(|line| !line.starts_with('#')).and_then(split_key)?;
    let (mut end, mut follows_blank) = (start, false);
    for line in lines {
        if matches!(line.trim_end(), "---" | "...") {
            return Some((&text[start..end], &text[end + line.len()..]));
        }
        // A paragraph of prose shows that they are a rule after all.
        if follows_blank && !continues(line) && !line.starts_with('#') && split_key(line).is_none() {
            return None;
        }
        (end, follows_blank) = (end + line.len(), line.trim().is_empty());
    }
    None
}

fn split_key(line: &str) -> Option<(String, &str)> {
    let line = line.trim_end();
    let (key, value) = match line.starts_with('"') {
        true => line.find("\": ").map(|at| (&line[..=at], &line[at + 2..]))?,
        false => line.split_once(": ").or(line.strip_suffix(':').map(|key| (key, "")))?,
    };
    Some((unquoted(key), value))
}

/// A scalar or a flat list. `None` for a mapping.
fn values(first: &str, further: &[&str]) -> Option<Vec<String>> {
    if first.starts_with(['|', '>']) {
        let parts = further.split(|line| line.is_empty()).map(|lines| lines.join(" "));
        let text = if first.starts_with('|') { further.join("\n") } else { parts.collect::<Vec<_>>().join("\n") };
        return Some(vec![text.trim_matches('\n').to_owned()]);
    }
    let further = further.iter().copied().filter(|line| !line.is_empty() && !line.starts_with("# "));
    if first.is_empty() || first.starts_with("# ") {
        let items: Vec<_> = further.map(|line| without_comment(line.strip_prefix("- ").unwrap_or(line))).collect();
        let is_mapping = items.first().is_some_and(|item| outside_quotes(item).any(|at| is_key_end(&item[at..])));
        return (!is_mapping).then(|| items.into_iter().map(unquoted).collect());
    }
    let whole = [first].into_iter().chain(further).map(without_comment).collect::<Vec<_>>().join(" ");
    let Some(list) = whole.strip_prefix('[').and_then(|list| list.strip_suffix(']')) else {
        return Some(vec![unquoted(&whole)]);
    };
    let (ends, mut start) = (outside_quotes(list).filter(|&at| list[at..].starts_with(',')).chain([list.len()]), 0);
    let items = ends.map(|end| unquoted(&list[std::mem::replace(&mut start, end + 1)..end]));
    Some(items.filter(|item| !item.is_empty()).collect())
}

fn is_key_end(text: &str) -> bool {
    text == ":" || text.starts_with(": ")
}

/// YAML needs no space after the sign, but whoever writes `Issue #5` means no comment.
fn without_comment(line: &str) -> &str {
    outside_quotes(line).find(|&at| line[at..].starts_with(" # ")).map_or(line, |at| line[..at].trim_end())
}

/// The offsets of the characters that are not in a quoted scalar.
fn outside_quotes(text: &str) -> impl Iterator<Item = usize> {
    let (mut quote, mut is_escaped, mut starts_scalar) = (None, false, true);
    text.char_indices().filter_map(move |(at, letter)| {
        match quote {
            Some(_) if is_escaped => is_escaped = false,
            Some('"') if letter == '\\' => is_escaped = true,
            // Two single quotes stand for one, which comes to closing and opening again.
            Some(open) if letter == open => (quote, starts_scalar) = (None, open == '\''),
            Some(_) => {}
            None if starts_scalar && matches!(letter, '"' | '\'') => quote = Some(letter),
            None => {
                starts_scalar = matches!(letter, '[' | ',') || (starts_scalar && letter == ' ');
                return Some(at);
            }
        }
        None
    })
}

fn unquoted(value: &str) -> String {
    let value = value.trim();
    let within = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
    let Some(escaped) = within('"') else {
        return within('\'').map_or(value.to_owned(), |text| text.replace("''", "'"));
    };
    let mut letters = escaped.chars();
    let next = || match letters.next()? {
        '\\' => escape(&mut letters),
        letter => Some(letter),
    };
    std::iter::from_fn(next).collect()
}

/// Takes what follows a backslash.
fn escape(letters: &mut std::str::Chars<'_>) -> Option<char> {
    let letter = letters.next()?;
    let length = match letter {
        'n' => return Some('\n'),
        't' => return Some('\t'),
        'x' => 2,
        'u' => 4,
        'U' => 8,
        _ => return Some(letter),
    };
    let coded = letters.as_str().get(..length).and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
    if coded.is_some() {
        letters.nth(length - 1);
    }
    coded.or(Some(letter))
}

fn set(properties: &mut Properties, key: String, values: Vec<String>) {
    let value = values.join(", ");
    match (key.to_lowercase().as_str(), Timestamp::parse(&value)) {
        ("title", _) => properties.title = value,
        ("authors", _) => properties.author = value,
        ("description", _) => properties.comment = value,
        ("keywords" | "tags", _) => properties.set_keywords(&value),
        ("date" | "created", date @ Some(_)) => properties.created = date,
        ("modified" | "lastmod", date @ Some(_)) => properties.modified = date,
        (name, _) => match text_mut(properties, name) {
            Some(field) => *field = value,
            None => properties.custom.push((key, value)),
        },
    }
}

pub(crate) fn write(properties: &Properties, out: &mut String) {
    let [created, modified] = [properties.created, properties.modified].map(|date| date.map(|date| date.to_string()));
    let named = [
        ("description", &properties.comment),
        ("keywords", &properties.keywords.join(", ")),
        ("date", &created.unwrap_or_default()),
        ("modified", &modified.unwrap_or_default()),
    ];
    let named = [("title", &properties.title)].into_iter().chain(texts(properties)).chain(named);
    let custom = properties.custom.iter().map(|(key, value)| (key.as_str(), value));
    out.push_str("---\n");
    for (key, value) in named.filter(|(_, value)| !value.is_empty()).chain(custom) {
        let is_date = matches!(key, "date" | "modified") && Timestamp::parse(value).is_some();
        out.extend([&quoted(key), ": ", &if is_date { value.clone() } else { quoted(value) }, "\n"]);
    }
    out.push_str("---\n");
}

fn quoted(value: &str) -> String {
    let plain = value.starts_with(char::is_alphabetic)
        && !value.ends_with(' ')
        && value.chars().all(|letter| letter.is_alphanumeric() || " .,-_()'/".contains(letter))
        && !["true", "false", "yes", "no", "on", "off", "null"].contains(&value.to_lowercase().as_str());
    let escaped =
        || value.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace(char::is_control, " ");
    if plain { value.to_owned() } else { format!("\"{}\"", escaped()) }
}
