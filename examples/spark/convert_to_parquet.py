"""Converts a tree of documents on Spark, and writes a Parquet row for each.

    spark-submit convert_to_parquet.py INPUT OUTPUT [--to md]

Every executor needs the `docarc` wheel. A document that cannot be read becomes a row with its `error` set.
"""

import argparse
import hashlib
from typing import NamedTuple

import docarc
from pyspark.sql import DataFrame, SparkSession, functions

# Spark cannot hold a value of 2 GiB, and fails the whole job on such a file.
MOST_BYTES = 512 << 20
RESULT = """struct<
    checksum: string, format: string, title: string, text: string, converted: binary,
    losses: array<struct<kind: string, what: string, count: long>>, error_type: string, error: string
>"""


class Result(NamedTuple):
    checksum: str | None = None
    format: str | None = None
    title: str | None = None
    text: str | None = None
    converted: bytes | None = None
    losses: list[tuple[str, str, int]] | None = None
    error_type: str | None = None
    error: str | None = None


def read_document(path: str, content: bytes | None, to: str | None) -> Result:
    if content is None:
        return Result(error_type="LimitError", error="the file is too large for a row")
    name, checksum = path.rpartition("/")[2], hashlib.sha256(content).hexdigest()
    try:
        text = docarc.text(content, name=name)
        title = docarc.info(content, name=name)["properties"].get("title")
        converted = docarc.convert(content, to, name=name) if to else None
    except docarc.Error as error:
        return Result(checksum, error_type=type(error).__name__, error=str(error))
    losses = [(loss.kind, loss.what, loss.count) for loss in (converted.losses if converted else text.losses)]
    return Result(checksum, text.format_name, title, str(text), converted.data if converted else None, losses)


def convert_tree(spark: SparkSession, folder: str, to: str | None) -> DataFrame:
    files = spark.read.format("binaryFile").option("recursiveFileLookup", "true").load(folder)
    # Spark reads no content for a file that a filter on its length leaves out, or where the column is not asked for.
    small = files.where(files.length <= MOST_BYTES).select("path", "length", "content")
    large = files.where(files.length > MOST_BYTES).select("path", "length")
    every = small.unionByName(large, allowMissingColumns=True)
    read = functions.udf(lambda path, content: read_document(path, content, to), RESULT, useArrow=False)
    return every.select("path", "length", read("path", "content").alias("result")).select("path", "length", "result.*")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("input", help="a folder, on any file system that Spark reads")
    parser.add_argument("output", help="the Parquet folder to make")
    parser.add_argument("--to", metavar="FORMAT", help="also store each document in this format")
    arguments = parser.parse_args()
    if arguments.to:
        # A wrong format should stop the job, and not fail every row.
        docarc.convert(b"", arguments.to)

    spark = SparkSession.builder.appName("docarc").getOrCreate()
    convert_tree(spark, arguments.input, arguments.to).write.parquet(arguments.output)
    rows = spark.read.parquet(arguments.output)
    print(f"{rows.count()} documents, {rows.where(rows.error.isNotNull()).count()} with errors")


if __name__ == "__main__":
    main()
