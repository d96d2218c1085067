//! Which link targets are safe to write.

/// How a report names the links that were left out because of [`is_script`].
pub const SCRIPT_LINKS: &str = "links that run scripts";

/// Whether following the link could run code: a script, an office suite's macro or command, or a page that the link itself holds.
pub fn is_script(target: &str) -> bool {
    // Browsers skip white space and control characters before and inside a scheme.
    let visible = target.chars().filter(|character| !character.is_whitespace() && !character.is_control());
    let start: String = visible.take(16).collect::<String>().to_ascii_lowercase();
    let in_browsers = ["javascript:", "vbscript:", "livescript:", "data:"];
    let in_office_suites = ["macro:", "vnd.sun.star.", "slot:", ".uno:", "service:", "ms-msdt:"];
    in_browsers.iter().chain(&in_office_suites).any(|scheme| start.starts_with(scheme))
}

#[cfg(test)]
mod tests {
    #[test]
    fn disguised_schemes_are_seen() {
        assert!(super::is_script(" \u{1}Java\tScript:go()"));
        assert!(super::is_script("vnd.sun.star.script:Main"));
        assert!(!super::is_script("https://example.org/javascript:"));
    }
}
