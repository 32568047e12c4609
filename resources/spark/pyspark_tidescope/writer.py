"""Writing: each attempt of a task converts into a hidden folder, and the driver publishes one attempt of each."""

import json
import uuid
from collections.abc import Iterator
from dataclasses import dataclass

import pyarrow as pa
from pyspark.sql.datasource import DataSourceArrowWriter, WriterCommitMessage
from pyspark.sql.types import StructType

from .command import Json, TidescopeError, ask
from .options import Options
from .plan import bounds_of
from .receipts import leave_receipt
from .spool import Spool


@dataclass
class Written(WriterCommitMessage):
    summaries: list[Json]


class Writer(DataSourceArrowWriter):
    def __init__(self, options: Options, schema: StructType, overwrite: bool) -> None:
        self.target, *others = options.locations()
        if others:
            raise TidescopeError("usage", "Write to one path or address.")
        self.flags = options.flags("writing")
        self.app = {"mode": "overwrite" if overwrite else "append", **options.app}
        begun = self._step("begin", {})
        self.staging: str | None = begun.get("staging")
        self.stem: str = begun["stem"]
        self.spool: Spool | None = None
        if not self.app.get("copies"):
            self.spool = Spool(schema, begun["unfold"], self.app.get("tableNote", {}), begun["asTable"])
            self.spool.note["unit"] = self.spool.note["unit"] or begun.get("unit")

    def _step(self, step: str, task: Json) -> Json:
        return ask(step, "convert", self.flags, [self.target], {**self.app, **task})

    def _convert(self, sources: list[str], flags: list[str], task: Json) -> Json:
        place = self.staging and f"{self.staging}/{uuid.uuid4().hex}/{self.stem}.tsfile"
        operands = [*sources, place or self.target]
        summary = ask("write", "convert", [*self.flags, *flags], operands, {**task, "staging": self.staging})
        return {**summary, "file": place}

    def write(self, iterator: Iterator[pa.RecordBatch]) -> Written:
        if self.spool is None:
            tasks = [json.loads(text) for batch in iterator for text in batch[0].to_pylist()]
            return Written([self._convert(self.app["sources"], bounds_of(task["part"]), task) for task in tasks])
        with self.spool.written(iterator, self.stem) as path:
            columns = self.spool.device_columns
            source = {**self.app.get("source", {}), **({} if columns is None else {"deviceColumns": columns})}
            return Written([self._convert([path], [], {**self.app, "source": source})] if path else [])

    def commit(self, messages: list[WriterCommitMessage | None]) -> None:
        summaries = [one for message in messages if isinstance(message, Written) for one in message.summaries]
        summaries = [summary for summary in summaries if summary["rows"]] or summaries[:1]
        if self.staging:
            self._step("commit", {"staging": self.staging, "parts": [summary["file"] for summary in summaries]})
        if "receipt" in self.app:
            leave_receipt(self.app["receipt"], summaries)

    def abort(self, messages: list[WriterCommitMessage | None]) -> None:
        if self.staging:
            self._step("abort", {"staging": self.staging})
