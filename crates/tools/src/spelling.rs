//! Spelling, by Hunspell dictionaries.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use docarc_codec::{Error, Result};
use docarc_encoding::Encoding;
use unicode_segmentation::UnicodeSegmentation;

const FOLDERS: [&str; 6] = [
    "/usr/share/hunspell",
    "/usr/local/share/hunspell",
    "/opt/homebrew/share/hunspell",
    "/usr/share/myspell",
    "/usr/share/myspell/dicts",
    "/Library/Spelling",
];
const FOLDERS_AT_HOME: [&str; 2] = [".local/share/hunspell", "Library/Spelling"];
/// In bytes. Anything longer is data, and no word.
const LONGEST_WORD: usize = 100;
const SOFT_HYPHEN: char = '\u{ad}';

/// The words of one language.
#[derive(Clone)]
pub struct Speller {
    dictionary: spellbook::Dictionary,
    language: String,
}

impl fmt::Debug for Speller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Speller").field("language", &self.language).finish_non_exhaustive()
    }
}

impl Speller {
    /// What to do when there is no dictionary.
    pub const ADVICE: &str = "install one, as with `apt install hunspell-en-us`, or name its folder in DICPATH";

    /// The name and the `.dic` file of each dictionary in `DICPATH` and the usual folders.
    pub fn installed() -> Vec<(String, PathBuf)> {
        let mut folders: Vec<_> = env::var_os("DICPATH").iter().flat_map(env::split_paths).collect();
        folders.extend(env::home_dir().iter().flat_map(|home| FOLDERS_AT_HOME.map(|folder| home.join(folder))));
        folders.extend(FOLDERS.map(PathBuf::from));
        let paths = folders.iter().flat_map(fs::read_dir).flatten().flatten().map(|entry| entry.path());
        let paths = paths.filter(|path| is_word_list(path) && path.with_extension("aff").is_file());
        let mut found: Vec<_> = paths.map(|path| (stem(&path), path)).collect();
        found.sort_by(|one, other| one.0.cmp(&other.0));
        found.dedup_by(|next, first| next.0 == first.0);
        found
    }

    /// Loads a language such as `de` or `en-GB`, or a `.dic` file. Without either, it is the locale's, or English.
    pub fn load(language: Option<&str>) -> Result<Self> {
        if let Some(path) = language.map(Path::new).filter(|path| is_word_list(path)) {
            return Self::read(path).map_err(|error| error.in_file(path.display()));
        }
        let installed = Self::installed();
        let locale = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().flat_map(env::var).find(|name| !name.is_empty());
        let path = match language {
            Some(language) => closest(&installed, language),
            None => {
                let usual =
                    locale.iter().map(String::as_str).chain(["en_US"]).find_map(|name| closest(&installed, name));
                usual.or(installed.first().map(|(_, path)| path.as_path()))
            }
        };
        let path = path.ok_or_else(|| {
            let wanted = language.map(|language| format!(" for {language}")).unwrap_or_default();
            Error::unsupported(format!("there is no Hunspell dictionary{wanted}")).with_hint(Self::ADVICE)
        })?;
        Self::read(path).map_err(|error| error.in_file(path.display()))
    }

    fn read(path: &Path) -> Result<Self> {
        let (words, rules) = (fs::read(path)?, fs::read(path.with_extension("aff"))?);
        let encoding = declared_encoding(&rules)?;
        let [rules, words] = [&rules, &words].map(|bytes| encoding.decode_lossy(bytes));
        let dictionary = spellbook::Dictionary::new(&rules, &words).map_err(Error::malformed)?;
        Ok(Self { dictionary, language: stem(path) })
    }

    /// The dictionary's name, such as `en_US`.
    pub fn language(&self) -> &str {
        &self.language
    }

    /// Takes a word as right from now on.
    pub fn learn(&mut self, word: &str) {
        // After a slash would come affix flags, and only those can be malformed.
        let _ = self.dictionary.add(&normalized(word.trim()).replace('/', "\\/"));
    }

    /// The byte range of each unknown word.
    ///
    /// Addresses, paths, words with digits, and Chinese and Japanese are passed over.
    pub fn misspelled<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
        let chunks = text.split_inclusive(char::is_whitespace);
        let chunks = chunks.scan(0, |next, chunk| Some((std::mem::replace(next, *next + chunk.len()), chunk)));
        let words = chunks
            .filter(|(_, chunk)| !is_address(chunk))
            .flat_map(|(start, chunk)| chunk.split_word_bound_indices().map(move |(at, word)| (start + at, word)));
        words.filter(|(_, word)| is_word(word) && !self.knows(word)).map(|(at, word)| at..at + word.len())
    }

    fn knows(&self, word: &str) -> bool {
        if word.is_ascii() { self.dictionary.check(word) } else { self.dictionary.check(&normalized(word)) }
    }

    /// What may have been meant, the likeliest first.
    pub fn suggest(&self, word: &str) -> Vec<String> {
        let mut suggestions = Vec::new();
        self.dictionary.suggest(&normalized(word), &mut suggestions);
        // The same letters in another order are the commonest slip.
        let letters = |word: &str| {
            let mut letters: Vec<_> = word.to_lowercase().chars().collect();
            letters.sort_unstable();
            letters
        };
        suggestions.sort_by_cached_key(|suggestion| letters(suggestion) != letters(word));
        if word.contains('’') {
            suggestions.iter_mut().for_each(|suggestion| *suggestion = suggestion.replace('\'', "’"));
        }
        suggestions
    }
}

fn normalized(word: &str) -> String {
    use unicode_normalization::UnicodeNormalization;
    word.nfc().filter(|&letter| letter != SOFT_HYPHEN).map(|letter| if letter == '’' { '\'' } else { letter }).collect()
}

fn is_word_list(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "dic")
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The dictionary of that name, or else of the language's own country, or else of any country.
fn closest<'a>(installed: &'a [(String, PathBuf)], language: &str) -> Option<&'a Path> {
    let name = language.split(['.', '@']).next().unwrap_or_default().replace('-', "_");
    let base = name.split('_').next().unwrap_or_default();
    let home = format!("{base}_{}", if base == "en" { "US" } else { base });
    let named = |wanted: &str| installed.iter().find(|(name, _)| name.replace('-', "_").eq_ignore_ascii_case(wanted));
    let related = || installed.iter().find(|(name, _)| name.split(['_', '-']).next() == Some(base));
    named(&name).or_else(|| named(&home)).or_else(related).map(|(_, path)| path.as_path())
}

fn declared_encoding(rules: &[u8]) -> Result<Encoding> {
    let rules = String::from_utf8_lossy(rules);
    let mut lines = rules.trim_start_matches('\u{feff}').lines();
    let name = lines.find_map(|line| line.strip_prefix("SET")?.split_whitespace().next()).unwrap_or("ISO-8859-1");
    let label = name.replace("ISO8859", "ISO-8859").replace("microsoft-cp", "windows-");
    Encoding::for_label(&label).ok_or_else(|| Error::unsupported(format!("the dictionary's encoding is {name}")))
}

fn is_address(chunk: &str) -> bool {
    chunk.contains("://")
        || chunk.contains(['@', '\\'])
        || ["www.", "/", "~/"].iter().any(|start| chunk.starts_with(start))
}

fn is_word(word: &str) -> bool {
    let is_foreign = |letter: char| {
        letter.is_numeric()
            || matches!(letter, '_' | '.' | ':' | '\u{2e80}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{ff00}'..)
    };
    word.len() <= LONGEST_WORD && word.starts_with(char::is_alphabetic) && !word.contains(is_foreign)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_words_are_checked() {
        let dictionary = spellbook::Dictionary::new("TRY act\nSFX S Y 1\nSFX S 0 s .", "3\ncat/S\nit's\ncafé").unwrap();
        let mut speller = Speller { dictionary, language: String::new() };
        let text = "Cats, cta it’s cafe\u{301} ca\u{ad}t x2 a@b.c https://a.b/c file.txt 日本語 (dog-cat)";
        let unknown = |speller: &Speller| speller.misspelled(text).map(|range| &text[range]).collect::<Vec<_>>();
        assert_eq!(unknown(&speller), ["cta", "dog"]);
        assert_eq!(speller.suggest("cta")[0], "cat");
        speller.learn("dog");
        assert_eq!(unknown(&speller), ["cta"]);
    }

    #[test]
    fn a_language_finds_its_nearest_dictionary() {
        let installed = ["de_AT", "de_DE", "en_GB", "en_US", "pt_BR"].map(|name| (name.to_owned(), name.into()));
        for (language, name) in [("de", "de_DE"), ("de-at", "de_AT"), ("en_NZ.UTF-8", "en_US"), ("pt", "pt_BR")] {
            assert_eq!(closest(&installed, language), Some(Path::new(name)));
        }
        assert_eq!(closest(&installed, "C"), None);
    }
}
