"""A task's rows as a temporary Arrow file, which `tidescope convert` reads."""

import json
import os
import secrets
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import types as t

from .columns import meaning_of
from .command import Json, TidescopeError

_STORABLE = (t.BooleanType, t.NumericType, t.StringType, t.BinaryType, t.DateType, t.TimestampType, t.TimestampNTZType)
_DEVICE_NAMES = ("device_name", "delta_object", "device", "device_id")


class Spool:
    """Settles on the driver what the columns mean, so that no task guesses from its own rows."""

    def __init__(self, schema: t.StructType, unfold: list[str], note: Json, as_table: bool) -> None:
        for column in schema:
            if not isinstance(column.dataType, (*_STORABLE, t.NullType)):
                kind = column.dataType.simpleString()
                raise TidescopeError("unsupported", f"Series cannot hold {column.name}, a {kind}; cast it or drop it.")
        meanings = {column.name: meaning for column in schema if (meaning := meaning_of(column))}
        first = next(iter(meanings.values()), {})
        self.note = {"unit": first.get("unit"), "name": first.get("table"), **note}
        # A renamed column keeps its metadata, but not its role.
        self.fields = {name: own["field"] for name, own in meanings.items() if own["field"]["name"] == name}
        tags = [name for name, field in self.fields.items() if field.get("role") == "tag"]
        levels = unfold if unfold and set(unfold) <= set(schema.names) else [] if self.note["name"] else tags
        #: The columns that are joined into the device's path.
        self.levels = [] if as_table else levels
        if as_table:
            self.fields |= {name: {"type": "STRING", "role": "tag"} for name in levels}
        devices = [name for known in _DEVICE_NAMES for name in schema.names if name.lower() == known]
        #: None where tags or a table say enough.
        self.device_columns: list[str] | None = devices[:1]
        if self.levels:
            self.device_columns = ["device_name"]
        elif levels or tags or self.note["name"]:
            self.device_columns = None

    def _folded(self, batch: pa.RecordBatch) -> pa.RecordBatch:
        if not self.levels:
            return batch
        levels = [batch[name].cast(pa.string()) for name in self.levels]
        path = pc.binary_join_element_wise("root", *levels, ".", null_handling="skip")
        kept = [name for name in batch.schema.names if name not in self.levels]
        return pa.RecordBatch.from_arrays([path, *(batch[name] for name in kept)], ["device_name", *kept])

    def _annotated(self, schema: pa.Schema) -> pa.Schema:
        key = "tidescope.field.v1"
        fields = [field.with_metadata({key: json.dumps(self.fields.get(field.name, {}))}) for field in schema]
        return pa.schema(fields, {"tidescope.table.v1": json.dumps(self.note)})

    @contextmanager
    def written(self, batches: Iterable[pa.RecordBatch], stem: str) -> Iterator[str | None]:
        """The file's path, or None if there are no rows. Its stem names a device or a table that has no name."""
        # The command clears away folders of this name whose process has died.
        folder = Path(tempfile.gettempdir(), f"tidescope-{os.getpid()}-{secrets.token_hex(3)}")
        folder.mkdir(0o700)
        path = str(folder / f"{stem}.arrows")
        try:
            rows = (self._folded(batch) for batch in batches if batch.num_rows)
            first = next(rows, None)
            if first is not None:
                with pa.ipc.new_stream(path, self._annotated(first.schema)) as stream:
                    stream.write_batch(first)
                    for batch in rows:
                        stream.write_batch(batch)
            yield None if first is None else path
        finally:
            shutil.rmtree(folder, ignore_errors=True)
