//! Every character that we can write, read back by other programs, and theirs read by us.

use std::io::Write;
use std::process::{Command, Stdio};

use docarc_encoding::Encoding;

/// Our label, the peer's, and how many characters the two tables are known to disagree on.
type Row = (&'static str, &'static str, usize);

fn pipe(command: &mut Command, input: Vec<u8>) -> Vec<u8> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("the peer is installed");
    let mut stdin = child.stdin.take().unwrap();
    let feeder = std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    feeder.join().unwrap().unwrap();
    output.stdout
}

/// `convert` takes the names of two encodings and bytes, and drops what it cannot convert.
fn compare(rows: impl Iterator<Item = Row>, convert: impl Fn(&str, &str, Vec<u8>) -> Vec<u8>) {
    let mut faults = Vec::new();
    for (label, theirs, known) in rows {
        let encoding: Encoding = label.parse().unwrap();
        let last = if encoding.can_encode('一') { '\u{2FFFF}' } else { '\u{27FF}' };
        let all = (' '..=last).filter(|one| !one.is_control() && !('\u{E000}'..='\u{F8FF}').contains(one));
        let text: String = all.filter(|&one| encoding.can_encode(one)).flat_map(|one| [one, '\n']).collect();
        let written = encoding.encode(&text).unwrap();
        let meant = encoding.decode_lossy(&written);
        let they_read = String::from_utf8(convert(theirs, "UTF-8", written.to_vec())).unwrap();
        let they_wrote = convert("UTF-8", theirs, meant.as_bytes().to_vec());
        let we_read = encoding.decode_lossy(&they_wrote);
        let counts = [&*they_read, &*we_read].map(|got| {
            let mut got = got.split('\n');
            meant.lines().filter(|&line| got.next() != Some(line)).count()
        });
        if counts.iter().any(|&count| count > known) {
            let first = meant.lines().zip(they_read.lines()).filter(|(ours, theirs)| ours != theirs);
            faults.push(format!("{label}: {counts:?} differ, as in {:?}", first.take(8).collect::<Vec<_>>()));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

fn exact(labels: &'static str) -> impl Iterator<Item = Row> {
    labels.split_whitespace().map(|label| (label, label, 0))
}

const SHARED: &str = "utf-16le utf-16be utf-32le utf-32be cp874 cp1250 cp1251 cp1252 cp1253 cp1254 cp1256 cp1257
    iso-8859-1 iso-8859-2 iso-8859-3 iso-8859-4 iso-8859-5 iso-8859-6 iso-8859-7 iso-8859-8 iso-8859-9 iso-8859-10
    iso-8859-11 iso-8859-13 iso-8859-14 iso-8859-15 iso-8859-16 koi8-r koi8-u koi8-t cp437 cp737 cp775 cp850 cp852
    cp855 cp857 cp858 cp860 cp861 cp862 cp863 cp865 cp866 cp869 cp1125 cp932 cp949 iso-2022-kr";

#[test]
#[ignore = "needs python3"]
fn python_agrees() {
    const SCRIPT: &str = "import sys
text = sys.stdin.buffer.read().decode(sys.argv[1], 'ignore')
sys.stdout.buffer.write(text.encode(sys.argv[2], 'ignore'))";
    let own = "mac_roman mac_cyrillic mac_latin2 mac_greek mac_turkish mac_iceland shift_jis euc_jis_2004 iso2022_jp";
    let disputed = [
        ("cp1255", "cp1255", 1),
        ("euc_jp", "euc_jp", 0),
        ("johab", "johab", 0),
        ("shift_jis_2004", "shift_jis_2004", 4),
        ("iso2022_jp_2", "iso2022_jp_2", 6),
        ("iso2022_jp_2004", "iso2022_jp_2004", 1),
        ("hz", "hz", 2),
        ("gb2312", "gb2312", 2),
        ("gbk", "gb18030", 20),
        ("gb18030", "gb18030", 19),
        ("big5", "cp950", 34),
    ];
    compare(exact(SHARED).chain(exact(own)).chain(disputed), |from, to, bytes| {
        pipe(Command::new("python3").args(["-c", SCRIPT, from, to]), bytes)
    });
}

#[test]
#[ignore = "needs GNU libc's iconv"]
fn iconv_agrees() {
    let disputed = [
        ("euc-jp", "euc-jp", 0),
        ("johab", "johab", 1),
        ("iso-2022-jp-2", "iso-2022-jp-2", 1),
        ("iso-2022-cn", "iso-2022-cn", 2),
        ("gb18030", "gb18030", 6),
        ("big5-hkscs", "big5-hkscs", 63),
    ];
    compare(exact(SHARED).chain(exact("euc-kr euc-tw iso-2022-jp viscii")).chain(disputed), |from, to, bytes| {
        pipe(Command::new("iconv").args(["-c", "-f", from, "-t", to]), bytes)
    });
}
