//! Names under which attachments can be stored on any system.

use rustc_hash::FxHashMap;

/// Hands out names that are safe, and distinct even where case does not count.
#[derive(Debug, Default)]
pub struct FileNames {
    /// Each name in lower case, with the last number tried for it.
    taken: FxHashMap<String, usize>,
}

impl FileNames {
    const LONGEST_STEM: usize = 120;

    /// A name like `wanted` without any folder. A name that has no extension gets `extension`.
    pub fn claim(&mut self, wanted: &str, extension: &str) -> String {
        let last = wanted.rsplit(['/', '\\']).next().unwrap_or_default();
        let safe = last.replace(|character: char| character.is_control() || r#"<>:"|?*"#.contains(character), "_");
        let safe = safe.trim_matches([' ', '.']);
        let own = safe.rsplit_once('.').filter(|(_, own)| own.len() <= 16);
        let (stem, extension) = own.unwrap_or((safe, extension));
        let stem = match &stem[..stem.floor_char_boundary(Self::LONGEST_STEM)] {
            "" => "attachment".to_owned(),
            stem if is_windows_device(stem) => format!("_{stem}"),
            stem => stem.to_owned(),
        };
        let first = format!("{stem}.{extension}");
        let mut name = first.clone();
        while self.taken.contains_key(&name.to_lowercase()) {
            let number = self.taken.entry(first.to_lowercase()).and_modify(|number| *number += 1).or_insert(1);
            name = format!("{stem}-{number}.{extension}");
        }
        self.taken.insert(name.to_lowercase(), 1);
        name
    }

    /// As [`claim`](Self::claim), but always with this extension, for content whose type is known or has changed.
    pub fn claim_as(&mut self, wanted: &str, extension: &str) -> String {
        let last = wanted.rsplit(['/', '\\']).next().unwrap_or_default();
        let stem = last.rsplit_once('.').map_or(last, |(stem, _)| stem).trim_matches([' ', '.']);
        self.claim(&format!("{}.{extension}", if stem.is_empty() { "picture" } else { stem }), extension)
    }
}

fn is_windows_device(stem: &str) -> bool {
    let first = stem.split('.').next().unwrap_or(stem).to_ascii_lowercase();
    matches!(
        first.as_bytes(),
        b"con" | b"prn" | b"aux" | b"nul" | [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_in_their_folder_and_apart() {
        let mut names = FileNames::default();
        let claimed = ["../../etc/a.png", r"C:\A.PNG", "..", "nul", "a\0:b"].map(|wanted| names.claim(wanted, "bin"));
        assert_eq!(claimed, ["a.png", "A-2.PNG", "attachment.bin", "_nul.bin", "a__b.bin"]);
        assert_eq!(names.claim_as("a.tiff", "png"), "a-3.png");
    }
}
