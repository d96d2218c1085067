//! Kills a real Vim, and restores the same bytes as `vim -r`.

use std::fs;

use crate::recover::listed;
use crate::support::Scratch;
use crate::terminal::Terminal;

const OPTIONS: &[&str] =
    &["-u", "NONE", "-i", "NONE", "-N", "--cmd", "set enc=utf-8 fencs=ucs-bom,utf-8,cp932 dir=. uc=1"];

#[test]
#[ignore = "needs vim"]
fn we_restore_what_vim_restores() {
    let long = (1..30_000)
        .map(|line| format!("line {line} of a file that fills several levels of blocks\n"))
        .collect::<String>();
    let cases: [(&[u8], &str); 6] = [
        (b"", "inew\rfile\x1b"),
        (b"one\ntwo\n", "A and 日本語\x1bo\x16000nul\x1b"),
        (long.as_bytes(), "15000Gddomiddle\x1b9000ax\x1bGoend\x1b"),
        (b"dos\r\nlines\r\n", "omore\x1b"),
        (b"\x93\xfa\x96\x7b\x8c\xea\n", "o漢字\x1b"),
        (b"\xef\xbb\xbfmarked\n", "omore\x1b"),
    ];
    for (content, keys) in cases {
        let scratch = Scratch::new();
        if !content.is_empty() {
            scratch.write("a.txt", content);
        }
        let mut vim = Terminal::start(scratch.command("vim", &[OPTIONS, &["a.txt"]].concat()));
        vim.wait_for("a.txt").send(keys).send(":echo 'all' 'typed'\r").wait_for("all typed");
        vim.send(":echo 'and' 'stored'\r").wait_for("and stored");
        assert!(listed(&scratch, &[]).is_empty(), "a living Vim's file was listed");
        vim.kill();

        let swap = fs::read(scratch.path(".a.txt.swp")).unwrap();
        scratch.docarc(&["recover", "restore", &listed(&scratch, &[])[0][2], "-o", "ours.txt"]).text();
        assert!(fs::read(scratch.path(".a.txt.swp")).unwrap() == swap);
        scratch.run("vim", &[OPTIONS, &["-es", "-r", "a.txt", "-c", "w vims.txt", "-c", "q!"]].concat(), b"");
        let [ours, vims] = ["ours.txt", "vims.txt"].map(|name| fs::read(scratch.path(name)).unwrap());
        assert!(ours == vims && ours != content, "{keys:?}: {} bytes, and Vim has {}", ours.len(), vims.len());
    }
}
