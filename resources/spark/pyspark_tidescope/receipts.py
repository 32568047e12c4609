"""A write gives Spark's client no answer, so its summary waits on the driver until the app asks for it."""

import json
import tempfile
import uuid
from pathlib import Path

from pyspark.sql.types import StringType, StructField, StructType

from .columns import NOTE_KEY
from .command import Json


def _path(receipt: str) -> Path:
    return Path(tempfile.gettempdir(), f"tidescope-receipt-{uuid.UUID(receipt)}.json")


def leave_receipt(receipt: str, summaries: list[Json]) -> None:
    with _path(receipt).open("x") as file:
        json.dump(summaries, file)


def take_receipt(receipt: str) -> StructType:
    """As the note of a schema, which the driver gives without a job."""
    note = _path(receipt).read_text()
    _path(receipt).unlink()
    return StructType([StructField("receipt", StringType(), True, {NOTE_KEY: note})])
