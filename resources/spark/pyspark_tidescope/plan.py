"""The columns of a source and its division into parts, as the command plans them on the driver."""

import json

from pyspark.sql.types import StringType, StructField, StructType

from .columns import NOTE_KEY, spark_column
from .command import Json, ask
from .options import Options


class Plan:
    def __init__(self, options: Options) -> None:
        self.locations = options.locations()
        #: For a conversion without SQL, whose rows need not pass through Spark: its "rows" are its parts.
        self.copies = bool(options.app.get("copies"))
        answer = ask("plan", "query", options.flags("reading"), self.locations, options.app)
        self.note: Json = answer["note"]
        self.fields: list[Json] = answer["fields"]
        #: What the tasks have in common, and what each has of its own.
        self.task: Json = answer["task"]
        self.parts: list[Json] = answer["parts"]

    def schema(self) -> StructType:
        columns = [spark_column(field, self.note["clock"]["unit"], self.note.get("name")) for field in self.fields]
        first, *others = [StructField("part", StringType())] if self.copies else columns
        first.metadata = {**first.metadata, NOTE_KEY: json.dumps(self.note)}
        return StructType([first, *others])


def bounds_of(part: Json) -> list[str]:
    return [f"--{end}={part[end]}" for end in ("from", "to") if end in part]
