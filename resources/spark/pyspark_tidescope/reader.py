"""Reading: each partition runs `tidescope query` over one part."""

import json
from collections.abc import Iterator, Sequence

import pyarrow as pa
from pyspark.sql.datasource import DataSourceReader, InputPartition
from pyspark.sql.types import StructType

from .columns import arrow_type, conformed
from .command import TidescopeError, running
from .plan import Plan, bounds_of


class _Reader(DataSourceReader):
    # There is no pushFilters. Spark 4.3.0 keeps the filtered reader, and gives it to the next query on the same
    # DataFrame that has no filter, which then loses rows.

    def __init__(self, plan: Plan) -> None:
        self.locations = plan.locations
        self.task = plan.task
        self.parts = plan.parts

    def __getstate__(self) -> dict[str, object]:
        """A task needs only its own part, which is its partition."""
        return {**self.__dict__, "parts": []}

    def partitions(self) -> Sequence[InputPartition]:
        return [InputPartition(part) for part in self.parts] or [InputPartition(None)]


class RowsReader(_Reader):
    def __init__(self, plan: Plan, schema: StructType) -> None:
        super().__init__(plan)
        self.planned = {field["name"] for field in plan.fields}
        for column in schema:
            if column.name not in self.planned:
                raise TidescopeError("usage", f"{plan.locations[0]} has no column {column.name}.")
        self.schema = pa.schema([(column.name, arrow_type(column.dataType)) for column in schema])
        if set(schema.names) != self.planned:
            # A schema that the user gives is the only choice of columns that Spark passes on.
            names = [spelling for name in schema.names for spelling in (name, name.lower())]
            self.task = {**self.task, "needs": {**self.task.get("needs", {}), "names": names}}

    def read(self, partition: InputPartition) -> Iterator[pa.RecordBatch]:
        part = partition.value
        if part is None:
            return
        flags = ["--format=arrow", *bounds_of(part)]
        with running("read", "query", flags, self.locations, {**self.task, "part": part}) as output:
            stream = pa.ipc.open_stream(output)
            for name in set(stream.schema.names) - self.planned:
                raise TidescopeError("server", f"The source has gained the column {name}; load it again.")
            for batch in stream:
                yield conformed(batch, self.schema)


class PartsReader(_Reader):
    """One row for each part, which tells the writer what to convert."""

    def read(self, partition: InputPartition) -> Iterator[tuple[str]]:
        if partition.value is not None:
            yield (json.dumps({**self.task, "part": partition.value}),)
