"""Writes TsFiles with Apache's C++ library (`pip install tsfile==2.5.0 pyarrow`): native_samples.py FOLDER

There is a file for each encoding, with every type that the library takes for it, and one for each compressor. Each has
the rows that the library reads back beside it. A pairing that the library refuses is named on standard error.
"""
import datetime, gzip, json, math, os, random, sys
from pathlib import Path
from tsfile import (ColumnCategory, ColumnSchema, Compressor, Field, RowRecord, TableSchema, Tablet, TimeseriesSchema, TSDataType,
                    TSEncoding, TsFileTableWriter, TsFileWriter, set_tsfile_config)
from native import tsfile as read_back

ROWS = 100
PAGE_ROWS = 40
DEVICE = 'root.cpp.d'
WORDS = ['pump', 'valve open', '温度', 'é', 'Zone 7', 'pump pump pump pump pump pump']


def value(kind, row, rng):
    """Steps are uneven and large, since small ones hide the overflows in which libraries differ."""
    return {
        'BOOLEAN': lambda: rng.random() < 0.6,
        'INT32': lambda: rng.randrange(-2_000_000, 2_000_000),
        'INT64': lambda: rng.randrange(1000) * 10**9,
        'TIMESTAMP': lambda: 1_700_000_000_000 + row * 1000 + rng.randrange(9),
        'DATE': lambda: datetime.date(2024, 1, 1) + datetime.timedelta(rng.randrange(900)),
        'FLOAT': lambda: rng.randrange(1, 4000) / 4,
        'DOUBLE': lambda: rng.randrange(2140, 2160) / 100,  # With larger steps, the library's SPRINTZ garbles them.
        'BLOB': lambda: bytes(rng.randrange(1, 256) for _ in range(3)),
    }.get(kind.name, lambda: rng.choice(WORDS))()


def write_tree(file, columns, rows=ROWS, value_of=value):
    """`columns` are (name, type, encoding, compressor)."""
    Path(file).unlink(missing_ok=True)
    rng = random.Random(1)
    writer = TsFileWriter(str(file))
    # The first writer of a process resets the settings.
    set_tsfile_config({'page_writer_max_point_num_': PAGE_ROWS})
    for column in columns:
        writer.register_timeseries(DEVICE, TimeseriesSchema(*column))
    for row in range(rows):
        writer.write_row_record(RowRecord(DEVICE, row * 10, [Field(name, value_of(kind, row, rng), kind) for name, kind, *_ in columns]))
    writer.close()


def is_offered(file, column):
    """Tries in a process of its own, because the library crashes on some pairings."""
    child = os.fork()
    if child == 0:
        try:
            write_tree(file, [column])
            os._exit(0 if len(read_back(str(file))['']) == ROWS else 1)
        finally:
            os._exit(1)
    failed = os.waitpid(child, 0)[1]
    Path(file).unlink(missing_ok=True)
    return not failed


def write_expected(file):
    for table, rows in read_back(str(file)).items():
        lines = ''.join(json.dumps(row, ensure_ascii=False) + '\n' for row in rows)
        file.with_suffix(f'{table and "."}{table}.expected.jsonl.gz').write_bytes(gzip.compress(lines.encode(), mtime=0))


def write_offered(file, columns):
    offered = [column for column in columns if is_offered(file, column)]
    print(file.stem, 'refused for:', *(column[0] for column in columns if column not in offered), file=sys.stderr)
    if offered:
        write_tree(file, offered)
        write_expected(file)


def write_table(file):
    """Every type in aligned chunks, with nulls, and with the floats that upset statistics."""
    file.unlink(missing_ok=True)
    rng = random.Random(2)
    odd = {0: math.nan, 7: -0.0, 8: 0.0, 45: math.inf, 85: math.nan, 90: -math.inf}
    names = [kind.name.lower() for kind in TSDataType]
    columns = [ColumnSchema('k', TSDataType.STRING, ColumnCategory.TAG), *map(ColumnSchema, names, TSDataType)]
    tablet = Tablet(['k', *names], [TSDataType.STRING, *TSDataType], ROWS)
    for row in range(ROWS):
        tablet.add_timestamp(row, row * 10)
        tablet.add_value_by_name('k', row, 'a')
        for at, kind in enumerate(TSDataType):
            if kind.name == 'DOUBLE' and row in odd:
                tablet.add_value_by_name('double', row, odd[row])
            elif row % 11 != at:
                tablet.add_value_by_name(names[at], row, '' if kind.name == 'STRING' and row % 7 == 3 else value(kind, row, rng))
    with TsFileTableWriter(str(file), TableSchema('readings', columns)) as writer:
        writer.write_table(tablet)
    write_expected(file)


def write_long_lzo(file):
    """One page with long runs, and with repeats both near and far, so that it has every kind of LZO instruction."""
    rng = random.Random(3)
    noise = [rng.randbytes(size).hex() for size in (3, 20, 200)]
    texts = [text for run in (5, 300, 3000, 20_000) for text in (*noise, 'x' * run, rng.randbytes(300).hex())]
    write_tree(file, [('text', TSDataType.TEXT, TSEncoding.PLAIN, Compressor.LZO)], len(texts), lambda kind, row, rng: texts[row])
    write_expected(file)


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for encoding in TSEncoding:
        columns = [(kind.name.lower(), kind, encoding, Compressor.UNCOMPRESSED) for kind in TSDataType]
        write_offered(folder / f'encoding-{encoding.name.lower()}.tsfile', columns)
    for compressor in list(Compressor)[1:]:
        columns = [(kind.name.lower(), kind, TSEncoding.PLAIN, compressor) for kind in TSDataType]
        write_offered(folder / f'compressor-{compressor.name.lower()}.tsfile', columns)
    write_table(folder / 'table.tsfile')
    write_long_lzo(folder / 'compressor-lzo-long.tsfile')


if __name__ == '__main__':
    main(Path(sys.argv[1]))
