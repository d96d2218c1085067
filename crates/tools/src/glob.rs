//! File names with wildcards.

/// Matches `*`, `?` and `[...]` as a shell does.
pub(crate) fn glob_matches(glob: &str, name: &str) -> bool {
    let (glob, name): (Vec<_>, Vec<_>) = (glob.chars().collect(), name.chars().collect());
    let (mut in_glob, mut in_name, mut last_star) = (0, 0, None);
    while in_name < name.len() {
        if glob.get(in_glob) == Some(&'*') {
            in_glob += 1;
            last_star = Some((in_glob, in_name));
        } else if let Some(length) = match_one(&glob[in_glob..], name[in_name]) {
            (in_glob, in_name) = (in_glob + length, in_name + 1);
        } else if let Some((after_star, taken)) = last_star {
            (in_glob, in_name) = (after_star, taken + 1);
            last_star = Some((in_glob, in_name));
        } else {
            return false;
        }
    }
    glob[in_glob..].iter().all(|&sign| sign == '*')
}

/// The length of the glob's first element, if that matches the character.
fn match_one(glob: &[char], character: char) -> Option<usize> {
    let first = *glob.first()?;
    let Some(end) = (2..glob.len()).find(|&at| first == '[' && glob[at] == ']') else {
        return (first == '?' || first == character).then_some(1);
    };
    let negated = matches!(glob[1], '!' | '^');
    let (mut set, mut is_member) = (&glob[1 + usize::from(negated)..end], false);
    while let [low, rest @ ..] = set {
        let (high, rest) = if let ['-', high, rest @ ..] = rest { (high, rest) } else { (low, rest) };
        is_member |= (*low..=*high).contains(&character);
        set = rest;
    }
    (is_member != negated).then_some(end + 1)
}

#[cfg(test)]
mod tests {
    use super::glob_matches;

    #[test]
    fn globs_match_whole_names() {
        assert!(["*.rtf", "a?.r*f", "[a-c][!x].*", "*"].iter().all(|glob| glob_matches(glob, "aé.rtf")));
        assert!(!["*.rt", "?.rtf", "[b-c]*", "[", ""].iter().any(|glob| glob_matches(glob, "aé.rtf")));
    }
}
