//! `docarc plutil`

use crate::support::{DOCARC, Ran, Scratch};

/// The arguments are split at spaces.
fn plutil(scratch: &Scratch, line: &str) -> Ran {
    scratch.docarc(&["plutil"].into_iter().chain(line.split(' ')).collect::<Vec<_>>())
}

fn built() -> Scratch {
    let scratch = Scratch::new();
    for line in [
        "-create binary1",
        "-insert list -array",
        "-insert list -integer -2 -append",
        "-insert list.0 -bool YES",
        r"-insert a\.b -dictionary",
        r"-insert a\.b.when -date 2020-02-29T12:00:00Z",
        "-insert gone -float 1.5",
        "-remove gone",
        "-replace name -xml <string>kettle</string>",
        "-insert blob -data AP8=",
    ] {
        plutil(&scratch, &format!("{line} a.plist")).text();
    }
    scratch
}

#[test]
fn values_are_inserted_replaced_removed_and_extracted() {
    let scratch = built();
    for (line, expected) in [
        ("-lint", "a.plist: OK\n"),
        ("-s", ""),
        ("-extract list json -o -", "[true,-2]\n"),
        ("-extract list raw -expect array", "2\n"),
        ("-extract name raw -n", "kettle"),
        (r"-extract a\.b.when raw", "2020-02-29T12:00:00Z\n"),
        ("-extract blob raw", "AP8=\n"),
        ("-convert raw", "a.b\nblob\nlist\nname\n"),
        ("-type list.1", "integer\n"),
    ] {
        assert_eq!(plutil(&scratch, &format!("{line} a.plist")).text(), expected, "{line}");
    }
    assert!(plutil(&scratch, "-p a.plist").text().starts_with("{\n  \"list\" => [\n    0 => true\n"));
    assert!(std::fs::read(scratch.path("a.plist")).unwrap().starts_with(b"bplist00"));
}

#[test]
fn files_are_converted_in_place_or_beside() {
    let scratch = built();
    for line in [
        "a.plist -convert json -r -e json",
        "-convert objc -header a.plist",
        "-convert swift a.plist",
        "-convert xml1 -- a.plist",
    ] {
        plutil(&scratch, line).text();
    }
    assert!(scratch.read("a.json").starts_with("{\n  \"a.b\": {\n"));
    assert!(
        scratch.read("a.h").contains("extern NSDictionary * const a;")
            && scratch.read("a.m").contains("@\"name\" : @\"kettle\",")
    );
    assert!(scratch.read("a.swift").contains("let a : [String : Any] = [\n"));
    assert!(scratch.read("a.plist").contains("<string>kettle</string>"));
    assert_eq!(
        scratch.run(DOCARC, &["plutil", "-convert", "json", "-"], b"(a, <ff>)").text(),
        "[\"a\",{\"$data\":\"/w==\"}]\n"
    );
}

#[test]
fn every_failure_exits_with_1() {
    let scratch = built();
    scratch.write("bad.plist", "{ a = b; c }");
    for (line, message) in [
        ("bad.plist a.plist", "bad.plist: byte 11: `=` is missing"),
        ("-insert name -string x a.plist", "has a value already"),
        ("-insert name -string x -append a.plist", "is no array"),
        ("-type name -expect bool a.plist", "of type string, not bool"),
        ("-extract nothing raw a.plist", "has no \"nothing\""),
        ("-frobnicate a.plist", "there is no flag"),
        ("-convert xml1", "no file"),
    ] {
        plutil(&scratch, line).assert_ends(1, message);
    }
    assert!(plutil(&scratch, "-help").text().contains("-extract KEYPATH"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_need_not_be_utf8() {
    let (scratch, name) =
        (Scratch::new(), <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(b"caf\xe9.plist"));
    std::fs::write(scratch.path(name), "(a)").unwrap();
    let output = scratch.command(DOCARC, &["plutil", "-convert", "json", "-o", "-"]).arg(name).output().unwrap();
    assert_eq!(output.stdout.trim_ascii(), br#"["a"]"#);
}
