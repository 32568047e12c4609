"""Writes the files for the tests of the Parquet and Arrow readers into the current folder."""

import json
import uuid
from array import array
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq


def write_arrow(table, name, rows=None, **options):
    new = pa.ipc.new_stream if name.endswith(".arrows") else pa.ipc.new_file
    with new(name, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, max_chunksize=rows)


def write_both(table, stem, rows=None):
    pq.write_table(table, f"{stem}.parquet", row_group_size=rows, data_page_size=20_000, use_dictionary=["label"])
    write_arrow(table, f"{stem}.arrow", rows)
    write_arrow(table, f"{stem}.arrows", rows)


def with_null(value, kind):
    return pa.array([value, None], kind)


def with_index(columns, levels):
    return pa.table(columns, metadata={"pandas": json.dumps({"index_columns": levels})})


group = pa.struct([('a"', pa.float64()), ("at", pa.timestamp("ms", "UTC")), ("lag", pa.duration("ms"))])
typed = {
    "flag": with_null(True, pa.bool_()),
    "i8": with_null(-128, pa.int8()),
    "u16": with_null(2**16 - 1, pa.uint16()),
    "u32": with_null(2**32 - 1, pa.uint32()),
    "u64": with_null(2**64 - 1, pa.uint64()),
    "half": with_null(0xBE00, pa.uint16()).view(pa.float16()),
    "single": with_null(0.1, pa.float32()),
    "money": with_null(Decimal("-12.50"), pa.decimal128(6, 2)),
    "wide": with_null(Decimal("9" * 50 + ".25"), pa.decimal256(60, 2)),
    "day": with_null(-1, pa.date32()),
    "zoned_ns": with_null(1700000000123456789, pa.timestamp("ns", "Asia/Tokyo")),
    "zoned_ms": with_null(-1, pa.timestamp("ms", "UTC")),
    "local_ns": with_null(1700000000123456789, pa.timestamp("ns")),
    "local_us": with_null(5, pa.timestamp("us")),
    "local_s": with_null(7, pa.timestamp("s")),
    "lag": with_null(1500, pa.duration("us")),
    "clock": with_null(8 * 3600 * 10**9 + 1, pa.time64("ns")),
    "id": with_null(uuid.UUID(int=255).bytes, pa.uuid()),
    "label": with_null("é", pa.string()).dictionary_encode(),
    "large": with_null("large", pa.large_string()),
    "bytes": with_null(b"\0\xff", pa.binary(2)),
    "nothing": pa.nulls(2),
    "list": with_null([[2**63 - 1, None], [], None], pa.list_(pa.list_(pa.int64()))),
    "group": with_null({'a"': float("nan"), "at": 1, "lag": 3}, group),
    "map": with_null([(1, "x"), (2, None)], pa.map_(pa.int32(), pa.string())),
}
write_both(pa.table(typed), "typed")

ROWS = 200_000
long = pa.table(
    {
        "n": pa.array(range(ROWS), pa.int64()),
        "value": [None if n % 7 == 0 else n / 4 for n in range(ROWS)],
        "label": [f"part {n // 20_000}" for n in range(ROWS)],
        "items": [list(range(n, n + n % 3)) for n in range(ROWS)],
    }
)
write_both(long, "long", 20_000)
write_both(long, "one-group", ROWS)
short = long.slice(3, 3000)
write_both(short, "short", 7)
write_both(short.slice(0, 0), "empty")
write_both(short.slice(0, 20), "tiny")
write_both(short.cast(short.schema.set(0, pa.field("n", pa.int64(), False)).with_metadata({"by": "x"})), "required")
write_both(pa.table([[1], [2], [3]], names=["temp", "temp", "Temp"]), "names")
write_both(pa.table({"time": pa.array([0, 2], pa.duration("s")), "v": [1.5, 2.5]}), "elapsed")
stamps = pa.array([1, 1], pa.timestamp("ns"))
write_both(with_index({"v": [1, 2], "site": ["a", "b"], "at": stamps}, ["site", "at"]), "levels")
write_both(with_index({"v": [1, 2], "__index_level_0__": stamps}, ["__index_level_0__"]), "time-index")
write_both(with_index({"v": [1, 2], "__index_level_0__": [4, 9]}, ["__index_level_0__"]), "row-index")

for kind, value in [("int8", 1), ("int32", 1000)]:
    pq.write_table(pa.table({"n": pa.array([value], kind)}), f"{kind}.parquet")
for codec in ["none", "gzip", "brotli", "zstd", "lz4"]:
    pq.write_table(short, f"{codec}.parquet", compression=codec, data_page_version="2.0", write_page_checksum=True)
encodings = {"n": "DELTA_BINARY_PACKED", "value": "BYTE_STREAM_SPLIT", "label": "DELTA_BYTE_ARRAY"}
pq.write_table(short, "encodings.parquet", use_dictionary=False, column_encoding=encodings)
pq.write_table(pa.table({"n": [1, 2]}), "split.parquet", use_dictionary=False, column_encoding="BYTE_STREAM_SPLIT")
pq.write_table(pa.table({"v": [1.0, float("nan"), 2.0, 3.0]}), "nan.parquet", row_group_size=2)
for name, values, unit in [
    ("int96-ns", [1700000000123456789], "ns"),
    ("int96-far", [253402214400000000, -1], "us"),
    ("int96-us", [1], "us"),
    ("int96-late", [1000, 2001], "ns"),
]:
    table = pa.table({"at": pa.array(values, pa.timestamp(unit))})
    pq.write_table(table, f"{name}.parquet", use_deprecated_int96_timestamps=True, row_group_size=1)

for codec in ["lz4", "zstd"]:
    write_arrow(short, f"{codec}.arrow", 1000, compression=codec)
write_arrow(short, "legacy.arrows", use_legacy_format=True, metadata_version=pa.ipc.MetadataVersion.V4)
members = [pa.array([5, 6]), pa.array(["x"])]
layouts = {
    "runs": pa.RunEndEncodedArray.from_arrays([2, 3], ["a", None]),
    "view": pa.array(["short", None, "more than twelve bytes"], pa.string_view()),
    "list_view": pa.ListViewArray.from_arrays([2, 0, 0], [1, 3, 0], [1, 2, 3]),
    "pairs": pa.array([[1, 2], None, [5, 6]], pa.list_(pa.int8(), 2)),
    "union": pa.UnionArray.from_dense(pa.array([0, 1, 0], pa.int8()), pa.array([0, 0, 1], pa.int32()), members),
    "interval": pa.array([(14, 3, 1500), (0, 0, 0), None], pa.month_day_nano_interval()),
}
write_arrow(pa.table(layouts), "layouts.arrow")
parts = [pa.DictionaryArray.from_arrays([len(words) - 1], words) for words in [["a"], ["a", "b"], ["c"]]]
write_arrow(pa.table({"word": pa.chunked_array(parts)}), "dictionaries.arrows", emit_dictionary_deltas=True)

chunk = pq.ParquetFile("long.parquet").metadata.row_group(5).column(1)
damaged = array("B", Path("long.parquet").read_bytes())
damaged[chunk.data_page_offset : chunk.data_page_offset + 64] = array("B", [255] * 64)
Path("damaged.parquet").write_bytes(damaged)
