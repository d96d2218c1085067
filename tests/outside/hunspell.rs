//! `docarc text spell` against Hunspell itself.

use crate::support::{DOCARC, Scratch};

#[test]
#[ignore = "needs hunspell and hunspell-en-us"]
fn the_same_words_are_unknown() {
    let input = b"Teh committee's recieved LETTERS weren't seperately filed in paris,\nor in London, untill Tuesday.\n";
    let ours = Scratch::new().run(DOCARC, &["text", "spell", "-l", "en_US"], input).stdout;
    let theirs = Scratch::new().run("hunspell", &["-d", "en_US", "-l"], input).text();
    let ours: Vec<_> = str::from_utf8(&ours).unwrap().lines().filter_map(|row| row.split('\t').nth(1)).collect();
    assert_eq!((ours.len(), ours), (5, theirs.lines().collect()));
}
