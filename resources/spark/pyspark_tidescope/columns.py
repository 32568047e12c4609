"""Tidescope's columns as Spark's and Arrow's. What Spark's types cannot say travels in each column's metadata."""

import json

import pyarrow as pa
from pyspark.sql import types as t

from .command import Json, TidescopeError

METADATA_KEY = "tidescope"
NOTE_KEY = "tidescope.note"
_DECIMAL_DIGITS = 38

_SPARK_TYPES: dict[str, t.DataType] = {
    "BOOLEAN": t.BooleanType(),
    "INT32": t.IntegerType(),
    "INT64": t.LongType(),
    "FLOAT": t.FloatType(),
    "DOUBLE": t.DoubleType(),
    "TEXT": t.StringType(),
    "STRING": t.StringType(),
    "BLOB": t.BinaryType(),
    "DATE": t.DateType(),
    "TIMESTAMP": t.LongType(),
}
_ARROW_TYPES = {
    "boolean": pa.bool_(),
    "integer": pa.int32(),
    "long": pa.int64(),
    "float": pa.float32(),
    "double": pa.float64(),
    "string": pa.string(),
    "binary": pa.binary(),
    "date": pa.date32(),
    "timestamp": pa.timestamp("us", "UTC"),
    "timestamp_ntz": pa.timestamp("us"),
}


def spark_column(field: Json, unit: str, table: str | None) -> t.StructField:
    kind: t.DataType
    if field["type"] == "DECIMAL":
        kind = t.DecimalType(_DECIMAL_DIGITS, field.get("scale", 0))
    elif field.get("unit"):
        kind = t.TimestampNTZType() if field.get("zoneless") else t.TimestampType()
    else:
        kind = _SPARK_TYPES[field["type"]]
    meaning = json.dumps({"field": field, "unit": unit, "table": table})
    return t.StructField(field["name"], kind, True, {METADATA_KEY: meaning})


def meaning_of(column: t.StructField) -> Json:
    """Empty for a column that Tidescope did not read."""
    meaning: Json = json.loads((column.metadata or {}).get(METADATA_KEY, "{}"))
    return meaning


def arrow_type(kind: t.DataType) -> pa.DataType:
    if isinstance(kind, t.DecimalType):
        return pa.decimal128(kind.precision, kind.scale)
    if kind.typeName() not in _ARROW_TYPES:
        raise TidescopeError("usage", f"No column is read as {kind.simpleString()}; leave the schema out, and cast.")
    return _ARROW_TYPES[kind.typeName()]


def conformed(batch: pa.RecordBatch, schema: pa.Schema) -> pa.RecordBatch:
    """A task's own files may lack some of the series, or hold one in a narrower type."""
    present = dict(zip(batch.schema.names, batch.columns, strict=True))

    def column(field: pa.Field) -> pa.Array:
        found = present.get(field.name)
        if found is None:
            return pa.nulls(batch.num_rows, field.type)
        # Spark's timestamps end at the microsecond; any other loss is an error.
        return found if found.type == field.type else found.cast(field.type, safe=not pa.types.is_timestamp(found.type))

    return pa.RecordBatch.from_arrays([column(field) for field in schema], schema=schema)
