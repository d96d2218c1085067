//! Other programs read our archives. `DOCARC_TEST_PYTHON` names the interpreter.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::{FROZEN, load, save, save_as_xml};

const WITH_PLISTLIB: &str = r#"
import plistlib, sys
archive = plistlib.loads(sys.stdin.buffer.read())
def follow(uid):
    return archive["$objects"][uid["CF$UID"] if isinstance(uid, dict) else uid.data]
root = follow(archive["$top"]["root"])
first = follow(follow(root["body"])["NS.objects"][0])
print(archive["$archiver"], follow(root["$class"])["$classname"], root["version"], follow(first["text"]))
"#;

const WITH_NSKA_DESERIALIZE: &str = r#"
import nska_deserialize, sys
root = nska_deserialize.deserialize_plist_from_string(sys.stdin.buffer.read())
print(root["body"][0]["text"], root["properties"]["created"], root["properties"]["keywords"],
      root["attachments"][0]["data"], root["characterStyles"][0]["baseline"])
"#;

/// Runs a script on the sample in both forms, and compares what it prints.
fn check(script: &str, expected: &str) {
    let python = std::env::var_os("DOCARC_TEST_PYTHON").unwrap_or("python3".into());
    let document = load(FROZEN);
    for archive in [save(&document), save_as_xml(&document)] {
        let mut command = Command::new(&python);
        command.args(["-X", "utf8", "-c", script]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().expect("Python should be installed");
        child.stdin.take().unwrap().write_all(&archive).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success());
        assert_eq!(String::from_utf8(output.stdout).unwrap().trim_end(), expected);
    }
}

#[test]
#[ignore = "needs Python"]
fn plistlib_reads_our_archives() {
    check(WITH_PLISTLIB, "NSKeyedArchiver DADocument 1 Tide tables: 潮汐 🌊");
}

#[test]
#[ignore = "needs Python with nska-deserialize"]
fn nska_deserialize_reads_our_archives() {
    check(WITH_NSKA_DESERIALIZE, "Tide tables: 潮汐 🌊 2020-02-29 12:00:00 ['tides', 'harbour'] b'GIF89a' -150");
}
