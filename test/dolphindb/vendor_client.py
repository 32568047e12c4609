"""Reads with DolphinDB's own client, and prints cells as Tidescope spells them: PORT PASSWORD SCRIPT LONG_SCRIPT."""
import decimal
import json
import sys

import dolphindb
import numpy
import pandas

port, password, script, long_script = sys.argv[1:]
NANOSECONDS = ('nanotime_val', 'nanotimestamp_val')


def spell(name, value):
    # This client fills a VOID column with its dtype.
    if isinstance(value, numpy.dtype):
        return None
    if value is None or pandas.isna(value) or (isinstance(value, (str, bytes)) and not value):
        return None
    if isinstance(value, pandas.Timestamp):
        if name in ('date_val', 'month_val'):
            return value.strftime('%Y-%m-%d')
        return str(value.value if name in NANOSECONDS else value.value // 10**6)
    if isinstance(value, (bool, numpy.bool_)):
        return str(value).lower()
    if isinstance(value, bytes):
        return '0x' + value.hex()
    if name == 'char_val':
        return chr(int(value))
    if name == 'uuid_val':
        return value if value.strip('0-') else None
    return str(value) if isinstance(value, (str, decimal.Decimal)) or value != int(value) else str(int(value))


session = dolphindb.Session(protocol=dolphindb.settings.PROTOCOL_DDB, show_output=False)
session.connect('127.0.0.1', int(port))
session.login('admin', password, enableEncryption=False)
# One row at a time: beside a null, pandas would turn a 64-bit integer into a float.
frames = [session.run(f'{script} where id = {row}') for row in (1, 2)]
rows = [[spell(name, frame[name].iloc[0]) for name in frame.columns] for frame in frames]
blocks, sizes = session.run(long_script, fetchSize=16384), []
while blocks.hasNext():
    sizes.append(len(blocks.read()))
schema = session.run('schema(loadTable("dfs://tidescope/compo", "t"))')
# This client does not read IOTANY.
arrays = session.run('select ints, prices from loadTable("dfs://tidescope/nested", "all")')
nested = {name: [[spell(name, item) for item in cell] for cell in arrays[name]] for name in arrays.columns}
print(json.dumps({'rows': rows, 'nested': nested, 'blocks': sizes, 'schemes': list(schema['partitionTypeName'])}))
