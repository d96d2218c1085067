//! Properties as a block of simple YAML at the top of a file.

use docarc_codec::{LossKind, Report};
use docarc_html::properties::{text_mut, texts};
use docarc_model::{Properties, Timestamp};

/// The properties, and the text after them.
pub(crate) fn read<'a>(text: &'a str, report: &mut Report) -> (Properties, &'a str) {
    let mut properties = Properties::default();
    let Some((block, rest)) = split(text) else { return (properties, text) };
    let mut lines = block.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#')).peekable();
    while let Some(line) = lines.next() {
        let further: Vec<_> =
            std::iter::from_fn(|| lines.next_if(|line| line.starts_with([' ', '\t', '-']))).map(str::trim).collect();
        match split_key(line).and_then(|(key, value)| Some((key, values(value.trim(), &further)?))) {
            Some((key, values)) => set(&mut properties, key, values),
            None => report.lose(LossKind::Metadata, "nested front matter"),
        }
    }
    (properties, rest)
}

fn split(text: &str) -> Option<(&str, &str)> {
    let mut lines = text.split_inclusive('\n');
    let start = lines.next().filter(|line| line.trim_end() == "---")?.len();
    // Otherwise the dashes are a rule.
    lines.clone().find(|line| !line.starts_with('#')).and_then(split_key)?;
    let mut end = start;
    for line in lines {
        if matches!(line.trim_end(), "---" | "...") {
            return Some((&text[start..end], &text[end + line.len()..]));
        }
        end += line.len();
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
    if let Some(list) = first.strip_prefix('[').and_then(|list| list.strip_suffix(']')) {
        return Some(list.split(',').map(unquoted).filter(|value| !value.is_empty()).collect());
    }
    match first.as_bytes() {
        [] if further.first().is_some_and(|line| split_key(line).is_some() && !line.contains('"')) => None,
        [] => Some(further.iter().map(|line| unquoted(line.strip_prefix("- ").unwrap_or(line))).collect()),
        [b'|', ..] => Some(vec![further.join("\n")]),
        [b'>', ..] => Some(vec![further.join(" ")]),
        _ => Some(vec![unquoted(&[&[first], further].concat().join(" "))]),
    }
}

fn unquoted(value: &str) -> String {
    let value = value.trim();
    let within = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
    let Some(escaped) = within('"') else {
        return within('\'').map_or(value.to_owned(), |text| text.replace("''", "'"));
    };
    let mut letters = escaped.chars();
    let next = || match letters.next()? {
        '\\' => letters.next().map(|letter| if letter == 'n' { '\n' } else { letter }),
        letter => Some(letter),
    };
    std::iter::from_fn(next).collect()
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
