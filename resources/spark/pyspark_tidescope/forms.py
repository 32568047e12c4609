"""Turns a DataFrame from the wide form to the narrow, and back. The work is Spark's; no command is run."""

import json
import re

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as f
from pyspark.sql import types as t

from .columns import METADATA_KEY, meaning_of
from .command import Json, TidescopeError

_DEVICE = "device_name"
#: A device and a measurement. A dot inside backquotes is part of a level.
_SERIES = re.compile(r"(.+)\.((?:`[^`]*`|[^.`])+)", re.DOTALL)
#: Each type, and the others whose every value it holds.
_HOLDS: dict[t.DataType, set[t.DataType]] = {
    t.LongType(): {t.IntegerType()},
    t.DoubleType(): {t.IntegerType(), t.FloatType()},
}


def _column(name: str) -> Column:
    return f.col(f"`{name.replace('`', '``')}`")


def _find(df: DataFrame, *names: str) -> str:
    found = [column for column in df.columns if column.lower() in names]
    if len(found) != 1:
        raise TidescopeError("usage", f"The DataFrame needs one column called {names[0]}, and has {len(found)}.")
    return found[0]


def _metadata(column: t.StructField, name: str) -> Json:
    """Keeps what Spark's type cannot say, such as that a long is a TIMESTAMP, for a later write."""
    meaning = meaning_of(column)
    if not meaning:
        return {}
    field = {key: value for key, value in meaning["field"].items() if key not in ("series", "alias")}
    return {METADATA_KEY: json.dumps({**meaning, "field": {**field, "name": name}})}


def _common_type(columns: list[t.StructField]) -> t.DataType:
    kinds = {column.dataType for column in columns}
    for kind in (*kinds, *_HOLDS):
        if kinds <= {kind, *_HOLDS.get(kind, ())}:
            return kind
    example = {column.dataType.simpleString(): column.name for column in columns}
    listed = " and ".join(f"{name} ({kind})" for kind, name in example.items())
    raise TidescopeError("usage", f"No type holds every value of {listed}; cast or rename one.")


def to_narrow(df: DataFrame) -> DataFrame:
    """From a column for each series to a row for each time and device that has a value."""
    time = _find(df, "time")
    devices: dict[str, dict[str, t.StructField]] = {}
    for column in df.schema:
        if column.name == time:
            continue
        series = _SERIES.fullmatch(column.name)
        if not series:
            raise TidescopeError("usage", f"{column.name} is not the path of a series; drop it or rename it.")
        if series[2].lower() in ("time", _DEVICE):
            raise TidescopeError("usage", f"The narrow form has its own column {series[2]}; rename {column.name}.")
        devices.setdefault(series[1], {})[series[2]] = column
    if not devices:
        raise TidescopeError("usage", "The DataFrame has no series.")
    names = sorted({name for own in devices.values() for name in own})
    sources = {name: [own[name] for own in devices.values() if name in own] for name in names}
    kinds = {name: _common_type(columns) for name, columns in sources.items()}

    # The values go by position until the end, because Spark would not tell temp from Temp.
    def row_of(device: str, own: dict[str, t.StructField]) -> Column:
        values = [(_column(own[name].name) if name in own else f.lit(None)).cast(kinds[name]) for name in names]
        return f.struct(f.lit(device).alias("device"), *(value.alias(f"v{at}") for at, value in enumerate(values)))

    def measurement(at: int, name: str) -> Column:
        each = [_metadata(column, name) for column in sources[name]]
        return f.col(f"row.v{at}").alias(name, metadata=each[0] if each.count(each[0]) == len(each) else {})

    rows = f.explode(f.array(*(row_of(device, own) for device, own in sorted(devices.items()))))
    has_value = f.coalesce(*(f.when(f.col(f"row.v{at}").isNotNull(), True) for at in range(len(names))))
    return (
        df.select(time, rows.alias("row"))
        .where(has_value)
        .select(time, f.col("row.device").alias(_DEVICE), *(measurement(at, name) for at, name in enumerate(names)))
    )


def to_wide(df: DataFrame) -> DataFrame:
    """From a row for each time and device to a column for each series that has a value. A job finds those."""
    time = _find(df, "time")
    device = _find(df, _DEVICE, "device")
    measurements = [column for column in df.schema if column.name not in (time, device)]
    if not measurements:
        raise TidescopeError("usage", "The DataFrame has no measurements.")
    # The values go by position, because Spark would not tell temp from Temp.
    positions = {column.name: f"v{at}" for at, column in enumerate(measurements)} | {time: time, device: _DEVICE}
    rows = df.toDF(*(positions[name] for name in df.columns))
    series: dict[str, Column] = {}
    for path, *counts in rows.groupBy(_DEVICE).agg(*(f.count(positions[m.name]) for m in measurements)).collect():
        if path is None:
            raise TidescopeError("usage", f"Some rows have no {device}; fill it in, or drop them.")
        for column, count in zip(measurements, counts, strict=True):
            if count:
                name = f"{path}.{column.name}"
                value = f.when(f.col(_DEVICE) == path, f.col(positions[column.name]))
                series[name] = _only(value, name, time).alias(name, metadata=_metadata(column, name))
    if not series:
        return rows.select(time).distinct()
    return rows.groupBy(time).agg(*(series[name] for name in sorted(series)))


def _only(value: Column, series: str, time: str) -> Column:
    """A DataFrame's rows have no order that could settle a repeat, so one fails the job."""
    message = f.concat(f.lit(f"{series} has more than one value at the time "), f.col(time).cast("string"))
    return f.when(f.count(value) > 1, f.raise_error(message)).otherwise(f.first(value, ignorenulls=True))
