//! Files that are refused, damaged or hostile.

use docarc_codec::{ErrorKind, LossKind};
use docarc_package::ole;

use crate::built::{Built, narrow};
use crate::{REPORT, texts, try_read, write};

fn refusal(bytes: &[u8]) -> (ErrorKind, String) {
    let error = try_read(bytes).unwrap_err();
    (error.kind(), error.to_string())
}

#[test]
fn other_files_are_refused_by_name() {
    let holding = |stream| refusal(&ole::build([0; 16], &[(stream, b"x")]).unwrap());
    for (stream, name) in
        [("Workbook", "spreadsheet"), ("PowerPoint Document", "presentation"), ("__nameid_version1.0", "Outlook")]
    {
        let (kind, message) = holding(stream);
        assert!(kind == ErrorKind::Unsupported && message.contains(name), "{message}");
    }
    assert!(refusal(b"\xdb\xa5\x2d\0\0\0").1.contains("Word 2"));
    assert_eq!(holding("EncryptedPackage").0, ErrorKind::Encrypted);
    assert_eq!(refusal(&Built::word97(b"a\r").set(11, &[1]).file()).0, ErrorKind::Encrypted);
}

#[test]
fn a_file_without_its_directory_gives_its_text() {
    let cut = [&REPORT[..512], &Built::word97(b"one\rtwo\r").main[..]].concat();
    let (document, report) = try_read(&cut[..cut.len() - 2]).unwrap();
    assert_eq!((texts(&document), report.count(LossKind::Damage) > 0), (vec!["one", "tw"], true));
}

#[test]
fn pieces_cannot_repeat_text_without_end() {
    let pieces: Vec<_> = (0..2000).map(|index| (index * 20_000, narrow(0), 0)).collect();
    let built = Built::word97(&[b'a'; 20_000]).pieces(&[], &pieces, 2000 * 20_000);
    assert_eq!(refusal(&built.file()).0, ErrorKind::OverLimit);
}

/// Reads changed and cut copies of a file, and writes some of them. Gives how many could be read.
fn read_damaged_copies(original: &[u8], copies: usize) -> usize {
    let mut state = 0x9e37_79b9_7f4a_7c15_u64;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % limit
    };
    // Most of a file is padding, so the changes go near bytes that are in use.
    let used: Vec<_> = (0..original.len()).filter(|&at| !matches!(original[at], 0 | 0xff)).collect();
    let is_readable = |&copy: &usize| {
        let mut bytes = original.to_vec();
        for _ in 0..=below(8 + used.len() / 200) {
            let at = (used[below(used.len())] + below(4)).min(original.len() - 1);
            bytes[at] = [0, 0xff, 0x7f, 0x80, below(256) as u8, below(32) as u8][below(6)];
        }
        bytes.truncate(if copy % 8 == 0 { below(original.len()) } else { usize::MAX });
        let Ok((document, _)) = try_read(&bytes) else { return false };
        copy % 10 != 1 || try_read(&write(&document).0).is_ok() || panic!("copy {copy} was written unreadably")
    };
    (0..copies).filter(is_readable).count()
}

#[test]
fn damaged_copies_give_an_error_or_a_valid_document() {
    assert!(read_damaged_copies(REPORT, 400) > 200);
}

#[test]
#[ignore = "needs a corpus of public documents"]
fn damaged_copies_of_the_public_corpus_give_an_error_or_a_valid_document() {
    let root = std::env::var("DOCARC_PUBLIC_CORPUS").expect("DOCARC_PUBLIC_CORPUS names the corpus");
    let files =
        std::fs::read_dir(format!("{root}/doc")).unwrap().map(|entry| std::fs::read(entry.unwrap().path()).unwrap());
    assert!(files.map(|file| read_damaged_copies(&file, 50)).sum::<usize>() > 0);
}
