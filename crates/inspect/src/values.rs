//! The objects that stand for one value: colours, fonts, URLs, UUIDs, rectangles and the like.

use crate::graph::{Graph, Id, Shape, Value};

/// How far fallbacks and base URLs are followed. They can form cycles.
const LONGEST_CHAIN: usize = 8;
/// Longer texts are no colour's components, and are left out of summaries.
const LONGEST_TEXT: usize = 4096;

/// A colour's red, green, blue and opacity, each from 0 to 1.
pub type Rgba = [f64; 4];

impl Graph {
    /// The colour that an `NSColor` or `UIColor` stands for. A system colour gives its stored fallback.
    pub fn color(&self, id: Id) -> Option<Rgba> {
        let mut chain = std::iter::successors(Some(id), |&id| self.get(id, "NSColor")).take(LONGEST_CHAIN);
        chain.find_map(|id| self.own_color(id)).map(|color| color.map(|part| part.clamp(0.0, 1.0)))
    }

    fn own_color(&self, id: Id) -> Option<Rgba> {
        let listed = |key| -> Option<Vec<f64>> {
            let bytes = self.data(self.get(id, key)?).filter(|bytes| bytes.len() <= LONGEST_TEXT)?;
            str::from_utf8(bytes)
                .ok()?
                .trim_end_matches('\0')
                .split_whitespace()
                .map(|part| part.parse().ok())
                .collect()
        };
        let separate = |keys: &[&str]| -> Option<Vec<f64>> {
            let alpha = self.number_at(id, "NSAlpha").or_else(|| self.number_at(id, "UIAlpha"));
            keys.iter().map(|key| self.number_at(id, key)).chain([alpha.or(Some(1.0))]).collect()
        };
        if let Some(inks) = listed("NSCMYK").or_else(|| separate(&["NSCyan", "NSMagenta", "NSYellow", "NSBlack"])) {
            let &[cyan, magenta, yellow, black] = inks.first_chunk()?;
            let [red, green, blue] = [cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black));
            return Some([red, green, blue, inks.get(4).copied().unwrap_or(1.0)]);
        }
        // The components in a colour's own space are what its author chose; the others are converted from them.
        let parts = ["NSComponents", "NSRGB", "NSWhite"].into_iter().find_map(listed).or_else(|| {
            let layouts: [&[&str]; 4] =
                [&["NSRed", "NSGreen", "NSBlue"], &["UIRed", "UIGreen", "UIBlue"], &["NSWhite"], &["UIWhite"]];
            layouts.into_iter().find_map(separate)
        });
        match parts?[..] {
            [white] => Some([white, white, white, 1.0]),
            [white, alpha] => Some([white, white, white, alpha]),
            [red, green, blue] => Some([red, green, blue, 1.0]),
            [red, green, blue, alpha] => Some([red, green, blue, alpha]),
            _ => None,
        }
    }

    /// The PostScript name and the size of a font or a font descriptor.
    pub fn font(&self, id: Id) -> Option<(&str, Option<f64>)> {
        let described =
            ["NSFontDescriptorAttributes", "UIFontDescriptorAttributes"].iter().find_map(|key| self.get(id, key));
        let id = described.unwrap_or(id);
        let names = ["NSName", "UIFontName", "NSFontNameAttribute", "NSFontFamilyAttribute"];
        let name = names.iter().find_map(|key| self.string_at(id, key)).filter(|name| name.len() <= 256)?;
        Some((
            name,
            ["NSSize", "UIFontPointSize", "NSFontSizeAttribute"].iter().find_map(|key| self.number_at(id, key)),
        ))
    }

    /// An `NSURL`, joined to its base.
    pub fn url(&self, id: Id) -> Option<String> {
        let chain = std::iter::successors(Some(id), |&id| self.get(id, "NS.base")).take(LONGEST_CHAIN);
        let parts: Vec<&str> = chain.map_while(|id| self.string_at(id, "NS.relative")).collect();
        let (base, relatives) = parts.split_last()?;
        Some(relatives.iter().rev().fold((*base).to_owned(), |base, relative| join_url(&base, relative)))
    }

    /// A few words that say what an object stands for, if it is of a class that stands for one value.
    pub(crate) fn summary(&self, id: Id) -> Option<String> {
        if self.value(id) != Value::Container(Shape::Object) {
            return None;
        }
        match self.base_class(id)? {
            "NSColor" => self.color_summary(id),
            "NSFont" | "NSFontDescriptor" => {
                self.font(id).map(|(name, size)| size.map_or(name.to_owned(), |size| format!("{name} {size} pt")))
            }
            "NSURL" if self.has_short_url(id) => self.url(id),
            "NSUUID" => self.data(self.get(id, "NS.uuidbytes")?).and_then(uuid),
            "NSValue" => self.boxed_summary(id),
            "NSDecimalNumber" => self.decimal(id),
            "NSIndexSet" => self.index_set(id),
            _ => None,
        }
    }

    fn has_short_url(&self, id: Id) -> bool {
        let mut chain = std::iter::successors(Some(id), |&id| self.get(id, "NS.base")).take(LONGEST_CHAIN);
        chain.all(|id| self.string_at(id, "NS.relative").is_none_or(|text| text.len() <= LONGEST_TEXT))
    }

    fn color_summary(&self, id: Id) -> Option<String> {
        let name = ["NSColorName", "UISystemColorName"].iter().find_map(|key| self.string_at(id, key));
        let code = self.color(id).map(|color| {
            let [red, green, blue, alpha] = color.map(|part| (part * 255.0).round() as u8);
            let alpha = if alpha == 255 { String::new() } else { format!("{alpha:02x}") };
            format!("#{red:02x}{green:02x}{blue:02x}{alpha}")
        });
        let parts: Vec<&str> = code.as_deref().into_iter().chain(name.filter(|name| name.len() <= 256)).collect();
        (!parts.is_empty()).then(|| parts.join(" "))
    }

    fn boxed_summary(&self, id: Id) -> Option<String> {
        let spelled = ["NS.rectval", "NS.pointval", "NS.sizeval"].iter().find_map(|key| self.string_at(id, key));
        let numbers = |prefix: &str, keys: &[&str]| {
            let part = |key: &&str| Some(format!("{key} {}", self.number_at(id, &format!("{prefix}.{key}"))?));
            keys.iter().map(part).collect::<Option<Vec<_>>>().map(|parts| parts.join(", "))
        };
        (spelled.filter(|text| text.len() <= 256).map(str::to_owned))
            .or_else(|| numbers("NS.rangeval", &["location", "length"]))
            .or_else(|| numbers("NS.edgeval", &["top", "left", "bottom", "right"]))
            .or_else(|| self.structure(self.get(id, "NS.value")?, 2))
    }

    /// A typedstream's point, range or rectangle.
    fn structure(&self, id: Id, depth: usize) -> Option<String> {
        if let Some(number) = self.number(id) {
            return Some(number.to_string());
        }
        let depth = depth.checked_sub(1).filter(|_| (1..=6).contains(&self.children(id).len()))?;
        let parts: Vec<_> = self.children(id).map(|part| self.structure(part, depth)).collect::<Option<_>>()?;
        Some(format!("{{{}}}", parts.join(", ")))
    }

    fn decimal(&self, id: Id) -> Option<String> {
        let (length, exponent) = (self.number_at(id, "NS.length")? as usize, self.number_at(id, "NS.exponent")? as i8);
        let is_negative = self.number_at(id, "NS.negative") == Some(1.0);
        if length == 0 {
            return Some(if is_negative { "NaN" } else { "0" }.into());
        }
        let word =
            if self.number_at(id, "NS.mantissa.bo") == Some(2.0) { u16::from_be_bytes } else { u16::from_le_bytes };
        let words = self.data(self.get(id, "NS.mantissa")?)?.as_chunks().0.get(..length.min(8))?;
        let mantissa = words.iter().rfold(0_u128, |value, &pair| value << 16 | u128::from(word(pair)));
        let places = usize::from(exponent.unsigned_abs());
        let mut digits =
            if exponent < 0 { format!("{mantissa:0>0$}", places + 1) } else { format!("{mantissa}{:0>places$}", "") };
        if exponent < 0 {
            digits.insert(digits.len() - places, '.');
        }
        Some(if is_negative { format!("-{digits}") } else { digits })
    }

    fn index_set(&self, id: Id) -> Option<String> {
        let numbers: Vec<u64> = match self.get(id, "NSRangeData") {
            Some(data) => varints(self.data(data).filter(|bytes| bytes.len() <= 256)?).collect(),
            None => ["NSLocation", "NSLength"].iter().filter_map(|key| Some(self.number_at(id, key)? as u64)).collect(),
        };
        let range = |&[first, length]: &[u64; 2]| match length {
            0 | 1 => first.to_string(),
            _ => format!("{first}-{}", first.saturating_add(length - 1)),
        };
        Some(format!("{{{}}}", numbers.as_chunks().0.iter().map(range).collect::<Vec<_>>().join(", ")))
    }
}

/// Foundation's packed numbers: seven bits to a byte, low bits first, with the high bit set where more follow.
pub fn varints(bytes: &[u8]) -> impl Iterator<Item = u64> {
    let numbers = bytes.split_inclusive(|byte| byte & 0x80 == 0);
    numbers.map(|number| number.iter().rfold(0_u64, |value, byte| value.saturating_mul(0x80) | u64::from(byte & 0x7F)))
}

fn uuid(bytes: &[u8]) -> Option<String> {
    let digits = format!("{:032X}", u128::from_be_bytes(bytes.try_into().ok()?));
    Some([&digits[..8], &digits[8..12], &digits[12..16], &digits[16..20], &digits[20..]].join("-"))
}

fn join_url(base: &str, relative: &str) -> String {
    let host = base.find("://").map_or(0, |scheme| scheme + 3);
    let end_at = |marks: &[char]| base[host..].find(marks).map_or(base.len(), |at| host + at);
    let (path, query) = (end_at(&['/', '?', '#']), end_at(&['?', '#']));
    let kept = match relative.as_bytes() {
        _ if relative.split(['/', '?', '#']).next().is_some_and(|first| first.contains(':')) => 0,
        [b'/', b'/', ..] => host.saturating_sub(2),
        [b'/', ..] => path,
        [] | [b'#', ..] => end_at(&['#']),
        [b'?', ..] => query,
        _ => match base[path..query].rfind('/') {
            Some(slash) => path + slash + 1,
            None => return format!("{}/{relative}", &base[..path]),
        },
    };
    [&base[..kept], relative].concat()
}

#[cfg(test)]
mod tests {
    #[test]
    fn urls_join_as_a_browser_joins_them() {
        let joined =
            ["c", "/c", "//h", "?r", "#f", "mailto:x"].map(|relative| super::join_url("http://a/b/d?q", relative));
        assert_eq!(
            joined,
            ["http://a/b/c", "http://a/c", "http://h", "http://a/b/d?r", "http://a/b/d?q#f", "mailto:x"]
        );
        assert_eq!(super::join_url("http://a", "c"), "http://a/c");
    }
}
