//! The document's properties.

use docarc_model::Timestamp;

use super::Parser;

impl Parser<'_> {
    pub(super) fn read_info(&mut self) {
        let mut properties = std::mem::take(&mut self.document.properties);
        // Of a pair `\upr` and `\ud`, the Unicode one comes second and so wins.
        self.walk_group(|parser, word, _, opens| {
            let text = match word {
                _ if !opens => return false,
                b"title" => &mut properties.title,
                b"subject" => &mut properties.subject,
                b"author" => &mut properties.author,
                b"operator" => &mut properties.editor,
                b"manager" => &mut properties.manager,
                b"company" => &mut properties.company,
                b"copyright" => &mut properties.copyright,
                b"category" => &mut properties.category,
                b"doccomm" => &mut properties.comment,
                b"keywords" => {
                    properties.set_keywords(&parser.group_text());
                    return true;
                }
                b"creatim" | b"revtim" => {
                    *(if word == b"creatim" { &mut properties.created } else { &mut properties.modified }) =
                        parser.read_time();
                    return true;
                }
                _ => return false,
            };
            *text = parser.group_text().trim().to_owned();
            true
        });
        self.document.properties = properties;
    }

    fn read_time(&mut self) -> Option<Timestamp> {
        const UNITS: [&[u8]; 6] = [b"yr", b"mo", b"dy", b"hr", b"min", b"sec"];
        let mut parts = [0; 6];
        self.walk_group(|_, word, value, _| {
            if let Some(unit) = UNITS.iter().position(|&unit| unit == word) {
                parts[unit] = value.unwrap_or(0);
            }
            false
        });
        Timestamp::from_parts(parts)
    }

    pub(super) fn read_custom_properties(&mut self) {
        let mut name = String::new();
        self.walk_group(|parser, word, _, opens| {
            match word {
                b"propname" if opens => name = parser.group_text(),
                b"staticval" if opens => {
                    let value = parser.group_text();
                    parser.document.properties.custom.push((std::mem::take(&mut name), value));
                }
                _ => return false,
            }
            true
        });
    }
}
