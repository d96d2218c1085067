"""Runs the job in Spark's local mode, on loopback only."""

import hashlib
import runpy
import shutil
import sys
from pathlib import Path

import docarc
import pytest
from pyspark.sql import SparkSession

JOB = Path(__file__).parents[1] / "convert_to_parquet.py"
CORPUS = Path(__file__).parents[3] / "corpus"


@pytest.fixture
def spark(tmp_path, monkeypatch):
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    monkeypatch.chdir(tmp_path)
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        # The run is too short for the optimising compiler to pay.
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
    }
    session = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    yield session
    session.stop()


def test_every_file_becomes_a_row(spark, tmp_path, monkeypatch, capsys):
    (tmp_path / "in/deep").mkdir(parents=True)
    for name in ["report.doc", "report.odt", "memo-sjis.txt"]:
        shutil.copy(CORPUS / name, tmp_path / "in/deep")
    (tmp_path / "in/junk.docx").write_bytes(bytes(range(256)) * 9)
    with open(tmp_path / "in/film.mov", "wb") as sparse:
        sparse.truncate(3 << 30)

    monkeypatch.setattr(sys, "argv", [str(JOB), "in", "out", "--to", "md"])
    runpy.run_path(str(JOB), run_name="__main__")

    assert capsys.readouterr().out == "5 documents, 2 with errors\n"
    rows = {row.path.rpartition("/")[2]: row for row in spark.read.parquet("out").collect()}
    report, wanted = rows["report.doc"], docarc.convert(CORPUS / "report.doc", "md")
    assert (report.format, report.error, bytes(report.converted)) == ("doc", None, wanted.data)
    assert [docarc.Loss(*loss) for loss in report.losses] == list(wanted.losses) != []
    assert report.checksum == hashlib.sha256((CORPUS / "report.doc").read_bytes()).hexdigest()
    assert rows["memo-sjis.txt"].text.startswith("庭の報告\n")
    assert rows["junk.docx"].text is None and rows["junk.docx"].error.startswith("junk.docx: ")
    assert rows["film.mov"].error_type == "LimitError"
