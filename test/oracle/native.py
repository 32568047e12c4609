"""Apache's C++ TsFile library and pyarrow as oracles.

  tsfile FILE...    a line for each file: the rows of each table by its name, and a tree's wide rows under ""
  columns FILE...   a line for each Parquet or Arrow file: each column's type and values, as text
  samples FOLDER    writes Parquet and Arrow files as pyarrow's users do
"""
import datetime, decimal, json, math, struct, sys
import pyarrow as pa, pyarrow.feather as feather, pyarrow.parquet as parquet


def cell(value, kind):
    if isinstance(value, float):
        if not math.isfinite(value):
            return json.dumps(value)
        if kind == 'FLOAT':
            shorter = (float(f'{value:.{digits}e}') for digits in range(9))
            return next((s for s in shorter if abs(s) <= 3.4028235e38 and struct.pack('f', s) == struct.pack('f', value)), value)
    if isinstance(value, bytes):
        return '0x' + value.hex()
    return str(value) if isinstance(value, (datetime.date, decimal.Decimal)) else value


def rows(result, names, kinds):
    with result:
        while result.next():
            yield {name: cell(result.get_value_by_index(at + 1), kind) for at, (name, kind) in enumerate(zip(['time', *names], ['', *kinds]))}


def tsfile(file):
    from tsfile import TsFileReader
    found = {}
    with TsFileReader(file) as reader:
        for name, schema in reader.get_all_table_schemas().items():
            names, kinds = zip(*((c.get_column_name(), c.get_data_type().name) for c in schema.get_columns()))
            found[name] = sorted(rows(reader.query_table(name, list(names)), names, kinds), key=lambda row: row['time'])
        if found:
            return found
        points, columns = {}, []
        for device, schema in reader.get_all_timeseries_schemas().items():
            for series in schema.get_timeseries_list():
                if name := series.get_timeseries_name():
                    columns.append(path := f'{device}.{name}')
                    result = reader.query_timeseries(device, [name], -2**63, 2**63 - 1)
                    for row in rows(result, [path], [series.get_data_type().name]):
                        if row[path] is not None:
                            points.setdefault(row['time'], {}).update(row)
        return {'': [{**dict.fromkeys(columns), **points[time]} for time in sorted(points)]}


def columns(file):
    table = parquet.read_table(file) if file.endswith('.parquet') else pa.ipc.open_file(file).read_all()
    table.validate(full=True)
    return {name: [str(column.type), [cell(value, '') for value in column.to_pylist()]] for name, column in zip(table.column_names, table.columns)}


def samples(folder):
    table = pa.table({
        'Timestamp': pa.array([1700000000123456789, 1700000001000000001], pa.timestamp('ns', 'UTC')),
        'device': pa.array(['root.p.a', 'root.p.b']).dictionary_encode(),
        'small': pa.array([-3, None], pa.int8()),
        'count': pa.array([9007199254740993, -2**63]),
        'price': pa.array([decimal.Decimal('-0.25'), decimal.Decimal('12.50')], pa.decimal128(9, 2)),
        'day': pa.array([datetime.date(2024, 2, 29), None]),
        'note': pa.array(['温度', ''], pa.large_string()),
    })
    parquet.write_table(table, f'{folder}/pyarrow.parquet')
    for codec in ['uncompressed', 'lz4', 'zstd']:
        feather.write_feather(table, f'{folder}/{codec}.feather', compression=codec, chunksize=1)
    with pa.ipc.new_stream(f'{folder}/pyarrow.arrows', table.schema) as stream:
        stream.write_table(table)


if __name__ == '__main__':
    for name in sys.argv[2:]:
        print(json.dumps({'tsfile': tsfile, 'columns': columns, 'samples': samples}[sys.argv[1]](name)), flush=True)
