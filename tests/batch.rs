//! `docarc convert` on folders and lists.

use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use serde_json::Value;

use crate::support::{DOCARC, Ran, Scratch, sample};

const JUNK: &[u8] = b"\0\x01\x02\x03\xFE\0\0\x07\x08\x01\0\0\0\x05\x06\0\x80\0\x02\0\0\0\0\x03";

fn convert(scratch: &Scratch, arguments: &str) -> Ran {
    scratch.docarc(&["convert"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>())
}

/// Every file below a folder.
fn tree(scratch: &Scratch, folder: &str) -> Vec<String> {
    let below = |name: String| match format!("{folder}/{name}") {
        path if scratch.path(&path).is_dir() => tree(scratch, &path).iter().map(|n| format!("{name}/{n}")).collect(),
        _ => vec![name],
    };
    scratch.names_in(folder).into_iter().flat_map(below).collect()
}

fn records(scratch: &Scratch, report: &str) -> Vec<Value> {
    let mut records: Vec<Value> = scratch.read(report).lines().map(|line| line.parse().unwrap()).collect();
    records.sort_by_key(|record| record["input"].to_string());
    records
}

fn statuses(scratch: &Scratch, report: &str) -> Vec<String> {
    let both = |record: &Value| format!("{} {}", record["input"], record["status"]).replace('"', "");
    records(scratch, report).iter().map(both).collect()
}

fn set_age(scratch: &Scratch, name: &str, seconds: u64) {
    let file = File::options().write(true).open(scratch.path(name)).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(seconds)).unwrap();
}

#[test]
fn a_folder_is_mirrored_without_what_is_no_document() {
    let scratch = Scratch::new();
    scratch.write("in/a.png", fs::read(sample("sketch.rtfd/rainfall.png")).unwrap());
    scratch.write("in/a.rtf", r"{\rtf1 rich}");
    scratch.write("in/deep/er/b.rtfd/TXT.rtf", r"{\rtf1 packed}");
    scratch.write("in/deep/README", "plain");
    scratch.write("in/deep/broken.docx", JUNK);
    scratch.write("in/junk/data", JUNK);
    scratch.write("in/junk/sums.xlsx", &fs::read(sample("report.docx")).unwrap()[..90]);
    scratch.write("in/~$a.rtf", "owner");
    scratch.write("in/.git/config", "hidden");
    convert(&scratch, "in -t txt --out-dir out --report log").assert_ends(1, "3 converted, 3 skipped, 1 failed in ");
    assert_eq!(tree(&scratch, "out"), ["a.txt", "deep/README.txt", "deep/er/b.txt"]);
    assert_eq!(scratch.read("out/deep/er/b.txt"), "packed\n");
    assert_eq!(statuses(&scratch, "log")[..2], ["in/a.png skipped", "in/a.rtf converted"]);

    convert(&scratch, "in/deep in/a.rtf -t txt --out-dir two --exclude *.docx --exclude-dir er").text();
    assert_eq!(tree(&scratch, "two"), ["a.txt", "deep/README.txt"]);
    convert(&scratch, "in -t txt").assert_ends(1, "--out-dir");
}

#[test]
fn sidecars_are_read_with_their_files() {
    let scratch = Scratch::new();
    for (file, sidecar) in [("a.*", "._a.*"), ("b.*", "%b.*"), ("c.*", "c.*.rsrc"), ("sub/d.*", "__MACOSX/sub/._d.*")] {
        scratch.write(&format!("in/{file}").replace('*', "textClipping"), "");
        scratch.write(&format!("in/{sidecar}").replace('*', "textClipping"), apple_double("forked"));
    }
    scratch.write("in/%a.textClipping", r"{\rtf1 a document of its own}");
    convert(&scratch, "in -t txt --out-dir out").assert_ends(0, "5 converted in ");
    assert_eq!(tree(&scratch, "out"), ["%a.txt", "a.txt", "b.txt", "c.txt", "sub/d.txt"]);
    assert!(["a", "b", "c", "sub/d"].iter().all(|name| scratch.read(&format!("out/{name}.txt")) == "forked\n"));
}

/// The sidecar of a text clipping, whose fork has the one resource `TEXT` 256.
fn apple_double(text: &str) -> Vec<u8> {
    let words = |values: &[usize]| values.iter().flat_map(|&value| (value as u32).to_be_bytes()).collect::<Vec<_>>();
    let (data, header) =
        ([words(&[text.len()]), text.into()].concat(), words(&[256, 260 + text.len(), 4 + text.len(), 50]));
    let map = [&header[..], &[0; 8], b"\0\x1C\0\x32\0\0TEXT\0\0\0\x0A\x01\0\xFF\xFF", &[0; 8]].concat();
    let fork = [header, vec![0; 240], data, map].concat();
    [words(&[0x0005_1607, 0x0002_0000, 0, 0, 0, 0]), vec![0, 1], words(&[2, 38, fork.len()]), fork].concat()
}

#[test]
fn outputs_and_their_picture_folders_never_meet() {
    let scratch = Scratch::new();
    scratch.write("in/a.rtf", fs::read(sample("report.rtf")).unwrap());
    for name in ["a_files/x.txt", "b.md/x.txt", "b.txt", "C.txt", "c.txt"] {
        scratch.write(&format!("in/{name}"), name);
    }
    convert(&scratch, "in -t md --out-dir out").text();
    assert_eq!(scratch.names_in("out"), ["C.md", "a.rtf.md", "a.rtf_files", "a_files", "b.md", "b.txt.md", "c.txt.md"]);

    scratch.write("d.md", "mine");
    scratch.write("d.txt", "other");
    convert(&scratch, "./d.txt in/../d.txt d.md -t md --force").text();
    assert_eq!(["d.md", "d.txt.md", "d.txt-2.md"].map(|name| scratch.read(name)), ["mine\n", "other\n", "other\n"]);
}

#[test]
fn outputs_inside_the_input_are_never_inputs() {
    let scratch = Scratch::new();
    scratch.write("in/a.rtf", fs::read(sample("report.rtf")).unwrap());
    for _ in 0..2 {
        convert(&scratch, "in -t txt --out-dir ./in/out --report in/log --force").text();
        assert_eq!(tree(&scratch, "in"), ["a.rtf", "log", "out/a.txt"]);
    }
    scratch.write("same/a.rtf", fs::read(sample("report.rtf")).unwrap());
    convert(&scratch, "same -t md --out-dir same").text();
    convert(&scratch, "same -t md --out-dir same --resume").assert_ends(0, "0 converted, 1 done before in ");
    assert_eq!(scratch.names_in("same"), ["a.md", "a.rtf", "a_files"]);
}

#[test]
fn the_report_has_checksums() {
    const ABC: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    const ABC_LINE: &str = "edeaaff3f1774ad2888673770c6d64097e391bc362d7d6fb34982ddf0efd18cb";
    let scratch = Scratch::new();
    scratch.write("a", "abc");
    for output in ["-t md", "-o a.md", "-t md --out-dir out"] {
        convert(&scratch, &format!("a {output} --report log")).text();
        let record = &records(&scratch, "log")[0];
        assert_eq!([&record["format"], &record["checksum"], &record["output_checksum"]], ["txt", ABC, ABC_LINE]);
    }
}

#[test]
fn a_resumed_run_does_only_what_is_missing() {
    let scratch = Scratch::new();
    for name in ["a.md", "a.rtf", "b.txt", "c.txt"] {
        scratch.write(&format!("in/{name}"), format!(r"{{\rtf1 from {name}}}"));
        set_age(&scratch, &format!("in/{name}"), 100);
    }
    let run = |more: &str| convert(&scratch, &format!("in -t txt --out-dir out --report log --resume{more}"));
    run("").assert_ends(0, "4 converted in ");
    fs::remove_file(scratch.path("out/a.rtf.txt")).unwrap();
    scratch.write("out/b.txt", "corrected");
    scratch.write("log", scratch.read("log") + r#"{"input":"cut o"#);
    run("").assert_ends(0, "1 converted, 3 done before in ");
    assert_eq!([scratch.read("out/a.rtf.txt"), scratch.read("out/b.txt")], ["from a.rtf\n", "corrected"]);

    set_age(&scratch, "out/c.txt", 200);
    run("").assert_ends(1, "--force");
    run(" --force").assert_ends(0, "1 converted, 3 done before in ");
    assert_eq!(statuses(&scratch, "log"), ["a.md", "a.rtf", "b.txt", "c.txt"].map(|n| format!("in/{n} converted")));

    scratch.write("in/b.md", "new, with an old date");
    set_age(&scratch, "in/b.md", 100);
    run("").assert_ends(1, "out/b.txt was made from another input");
}

#[test]
fn a_list_names_inputs() {
    let scratch = Scratch::new();
    ["in/x/a.txt", "in/y/é.txt"].iter().for_each(|name| scratch.write(name, name));
    scratch.write("list", b"in/x/a.txt\r\nin/y/\xE9.txt\r\nin/none\r\n");
    convert(&scratch, "--files-from list -t md --out-dir flat").assert_ends(1, "2 converted, 1 failed");
    assert_eq!(tree(&scratch, "flat"), ["a.md", "é.md"]);

    let arguments = ["convert", "--files-from", "-", "-t", "md", "--out-dir", "deep", "--root", "in"];
    scratch.run(DOCARC, &arguments, "./in/x\0in/x/a.txt\0in/y/é.txt\0list\0".as_bytes()).assert_ends(1, "--root");
    assert_eq!(tree(&scratch, "deep"), ["x/a.md", "y/é.md"]);
    convert(&scratch, "--files-from none -t md").assert_ends(1, "none");
    convert(&scratch, "- --files-from - -t md").assert_ends(2, "only once");
}

#[cfg(target_os = "linux")]
#[test]
fn links_are_not_followed_and_any_bytes_are_a_name() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let scratch = Scratch::new();
    scratch.write("in/-two\nlines.txt", "odd");
    std::os::unix::fs::symlink(".", scratch.path("in/loop")).unwrap();
    let names: [&[u8]; 2] = [b"\x92\xEB", b"\x92\xEC"];
    let path = |parts: [&[u8]; 3]| scratch.path(OsStr::from_bytes(&parts.concat()));
    names.iter().for_each(|name| _ = fs::copy(sample("report.rtf"), path([b"in/", name, b".rtf"])).unwrap());
    convert(&scratch, "in -t md --out-dir out --report log").assert_ends(0, ", 1 skipped");
    assert!(names.iter().all(|name| path([b"out/", name, b".md"]).is_file()));
    assert!(["%92%EB_files", "%92%EC_files", "-two\nlines.md"].iter().all(|n| scratch.path("out").join(n).exists()));
    let report = scratch.read("log");
    convert(&scratch, "in -t md --out-dir out --report log --resume").assert_ends(0, "3 done before");
    assert_eq!(scratch.read("log").len(), report.len());
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_leaves_only_whole_files_and_a_true_report() {
    use std::os::unix::process::ExitStatusExt;

    use rustix::process::{Pid, Signal, kill_process};

    let scratch = Scratch::new();
    (0..200).for_each(|number| scratch.write(&format!("in/{number}.txt"), "a line\n".repeat(50)));
    // Nobody writes to the pipe, so the run cannot end before the signal comes.
    scratch.run("mkfifo", &["pipe"], b"").text();
    let arguments = ["convert", "in", "pipe", "-t", "txt", "--out-dir", "out", "--report", "log", "--resume", "-j2"];
    let count = || fs::read_dir(scratch.path("out/in")).map_or(0, Iterator::count);
    for signal in [Signal::INT, Signal::TERM, Signal::HUP].repeat(3) {
        let (before, mut child) = (count(), scratch.command("env", &["--default-signal", DOCARC]));
        let mut child = child.args(arguments).spawn().unwrap();
        while count() < (before + 3).min(200) {}
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        let outputs = tree(&scratch, "out");
        assert!(outputs.iter().all(|name| name.ends_with(".txt") && scratch.read(&format!("out/{name}")).len() == 350));
        assert_eq!(records(&scratch, "log").len(), outputs.len());
    }
}
