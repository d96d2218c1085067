"""The installed wheel, used as a program would."""

import errno
import json
import os
import pickle
import plistlib
import subprocess
import sys
import threading
import zipfile
from importlib.resources import files
from pathlib import Path

import docarc
import pytest

ROOT = Path(__file__).parents[3]
REPORT = ROOT / "corpus/report.rtf"


@pytest.mark.parametrize("make", [Path, str, Path.read_bytes, lambda path: memoryview(bytearray(path.read_bytes()))])
def test_a_source_is_a_path_or_bytes(make):
    text = docarc.text(make(REPORT))
    assert "Except on Mondays." in text
    assert text.format_name == "rtf"
    assert docarc.Loss("attachment", "pictures", 1) in text.losses
    assert pickle.loads(pickle.dumps(text)).losses == text.losses


def test_the_name_of_bytes_breaks_ties():
    assert docarc.text(b"*a*", name="note.md") == "a\n"
    assert docarc.text(b"*a*", name="note.md", from_format="txt") == "*a*\n"


def test_convert_gives_bytes_or_a_file(tmp_path):
    result = docarc.convert(REPORT, "docx")
    assert (result.format, result.losses) == ("rtf", ())
    assert docarc.convert(REPORT, output=tmp_path / "a.docx").data == b""
    assert (tmp_path / "a.docx").read_bytes() == result.data
    assert b"Mondays" in zipfile.ZipFile(tmp_path / "a.docx").read("word/footnotes.xml")
    assert docarc.convert(b"\x92\xeb", "txt", input_encoding="cp932", encoding="euc-jp").data == "庭\n".encode("euc-jp")


def test_packages_are_read_and_written(tmp_path):
    output = tmp_path / os.fsdecode(b"caf\xe9.rtfd" if sys.platform == "linux" else b"a.rtfd")
    docarc.convert(ROOT / "corpus/sketch.rtfd", output=output)
    assert sorted(os.listdir(output)) == ["TXT.rtf", "rainfall.png"]
    assert docarc.info(output)["attachments"][0]["media_type"] == "image/png"


def test_strict_writes_nothing(tmp_path):
    with pytest.raises(docarc.LossError, match=r"pictures \(1\)") as caught:
        docarc.convert(REPORT, output=tmp_path / "a.txt", strict=True)
    assert caught.value.losses[0].kind == "attachment"
    assert os.listdir(tmp_path) == []


def test_the_input_is_overwritten_only_by_force(tmp_path):
    path = tmp_path / "a.txt"
    path.write_bytes(b"a\r\n")
    with pytest.raises(docarc.UnsupportedError, match="overwrite"):
        docarc.convert(path, output=path)
    docarc.convert(path, output=path, force=True)
    assert path.read_bytes() == b"a\n"


def test_info_is_the_commands():
    printed = subprocess.check_output([os.environ.get("DOCARC", "docarc"), "info", "--json", REPORT])
    assert [docarc.info(REPORT)] == json.loads(printed)
    assert docarc.info(REPORT).keys() == docarc.Info.__annotations__.keys()


def test_inspect_warns_of_a_guessed_encoding():
    text = "a naïve résumé for the café"
    with pytest.warns(UnicodeWarning, match="not UTF-8"):
        assert docarc.inspect(f"<plist><string>{text}</string></plist>".encode("cp1252"))["value"] == text


def test_inspect_follows_a_path():
    archive = plistlib.dumps({"sizes": ["small", 2]}, fmt=plistlib.FMT_BINARY)
    assert docarc.inspect(archive, "/sizes")["value"] == ["small", 2]


@pytest.mark.parametrize(
    ("call", "kind"),
    [
        (lambda: docarc.text(bytes(range(256)) * 9), docarc.UnsupportedError),
        (lambda: docarc.convert(REPORT, "xyz"), docarc.UnsupportedError),
        (lambda: docarc.convert(REPORT), docarc.UnsupportedError),
        (lambda: docarc.inspect(b"bplist00 cut off"), docarc.MalformedError),
        (lambda: docarc.text(b"{\\rtf1" + b"{" * 5000), docarc.LimitError),
        (lambda: docarc.convert("庭".encode(), "txt", encoding="ascii"), docarc.UnencodableError),
        (lambda: docarc.text("no such file"), docarc.NotFoundError),
    ],
)
def test_errors_are_typed_and_cross_processes(call, kind):
    with pytest.raises(kind) as caught:
        call()
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy), copy.hint) == (kind, str(caught.value), caught.value.hint)


def test_a_missing_file_is_pythons_error_too():
    with pytest.raises(FileNotFoundError, match="no such file") as caught:
        docarc.info("no such file")
    assert caught.value.errno == errno.ENOENT
    with pytest.raises(TypeError):
        docarc.text(7)


@pytest.mark.parametrize("call", ["text(pipe)", "info(pipe)", "inspect(pipe)"])
def test_the_gil_is_released(tmp_path, call):
    """docarc waits for a pipe that only another Python thread can fill."""
    program = f"""
import docarc, os, threading, time
pipe = {str(tmp_path / "pipe")!r}
os.mkfifo(pipe)
def fill():
    time.sleep(0.1)
    with open(pipe, "w") as file: file.write("{{ a = b; }}")
threading.Thread(target=fill).start()
assert docarc.{call}
"""
    subprocess.run([sys.executable, "-c", program], check=True, timeout=60)


def test_deep_nesting_fits_a_small_thread():
    results = []
    usual = threading.stack_size(256 << 10)
    thread = threading.Thread(target=lambda: results.append(docarc.text(b"<html>" + b"<table><td>" * 200 + b"deep")))
    thread.start()
    threading.stack_size(usual)
    thread.join()
    assert results[0].strip() == "deep"


def test_the_wheel_is_typed():
    assert all((files("docarc") / name).is_file() for name in ["py.typed", "_native.pyi"])
