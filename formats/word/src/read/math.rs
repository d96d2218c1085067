//! Equations, as a line of text such as `x=(a+b)/2`.

use docarc_codec::LossKind;
use docarc_package::{Element, Xml};

use super::Reader;

/// Deeper structures give only their text, so that nothing is copied once for each level.
const DEEPEST: usize = 32;

impl Reader<'_> {
    pub(super) fn read_equation(&mut self, xml: &mut Xml<'_>, element: &Element<'_>) {
        let (text, style) = (linear(xml, element, 0), self.run_style(""));
        self.emit(&text, style);
        self.report.lose(LossKind::Object, "the layout of equations");
    }
}

fn linear(xml: &mut Xml<'_>, element: &Element<'_>, depth: usize) -> String {
    match element.name {
        "t" => return xml.text(element).replace('\n', " "),
        "del" => return String::new(),
        _ if depth >= DEEPEST => return super::runs::plain_text(xml, element),
        _ => {}
    }
    let (mut parts, mut signs) = (Vec::new(), Vec::new());
    while let Some(child) = xml.child(element) {
        if child.name.ends_with("Pr") {
            let settings = std::iter::from_fn(|| xml.child(&child));
            signs.extend(settings.filter_map(|setting| Some((setting.name, setting.attribute("val")?))));
        } else {
            parts.push((child.name, linear(xml, &child, depth + 1)));
        }
    }
    let sign =
        |name: &str, default: &'static str| signs.iter().find(|sign| sign.0 == name).map_or(default, |sign| &*sign.1);
    let part = |name: &str| parts.iter().find(|part| part.0 == name).map_or("", |part| part.1.as_str());
    let all = |separator: &str| parts.iter().map(|part| part.1.as_str()).collect::<Vec<_>>().join(separator);
    let script = |mark: &str, name: &str| {
        if part(name).is_empty() { String::new() } else { format!("{mark}{}", grouped(part(name))) }
    };
    let scripts = || script("_", "sub") + &script("^", "sup");
    match element.name {
        "f" => format!("{}/{}", grouped(part("num")), grouped(part("den"))),
        "sSub" | "sSup" | "sSubSup" => format!("{}{}", part("e"), scripts()),
        "sPre" => format!("{} {}", scripts(), part("e")),
        "rad" => format!("{}√{}", part("deg"), grouped(part("e"))),
        "nary" => format!("{}{} {}", sign("chr", "∫"), scripts(), part("e")),
        "d" => format!("{}{}{}", sign("begChr", "("), all(sign("sepChr", "|")), sign("endChr", ")")),
        "acc" => format!("{}{}", part("e"), sign("chr", "\u{302}")),
        "limLow" => format!("{}{}", part("e"), script("_", "lim")),
        "limUpp" => format!("{}{}", part("e"), script("^", "lim")),
        "func" => all(" "),
        "mr" => all(", "),
        "m" | "eqArr" => all("; "),
        "oMathPara" => all("\n"),
        _ => all(""),
    }
}

/// In brackets, unless it is one number or one letter.
fn grouped(text: &str) -> String {
    if text.chars().count() == 1 || text.chars().all(|digit| digit.is_ascii_digit()) {
        text.to_owned()
    } else {
        format!("({text})")
    }
}
