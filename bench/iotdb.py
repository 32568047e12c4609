"""Apache's Python client: iotdb.py insert|fetch PORT DEVICE. Prints the seconds of the work alone, the rows and their sum."""
import sys
import time

import numpy
from iotdb.Session import Session
from iotdb.utils.IoTDBConstants import TSDataType
from iotdb.utils.NumpyTablet import NumpyTablet

ROWS, COLUMNS, TABLET_ROWS = 1_000_000, 5, 10_000
work, port, device = sys.argv[1:]
steps = numpy.arange(ROWS)
times = (1_700_000_000_000 + steps).astype('>i8')
columns = [((steps * (at + 3)) % 1009 / 8).astype('>f8') for at in range(COLUMNS)]
names = [f's{at}' for at in range(COLUMNS)]
if work == 'fetch':
    import pandas  # noqa: F401  todf() would load it while the clock runs

start = time.perf_counter()
session = Session('127.0.0.1', port, 'root', 'root', fetch_size=50_000, enable_redirection=False)
session.open(False)
if work == 'insert':
    for first in range(0, ROWS, TABLET_ROWS):
        part = slice(first, first + TABLET_ROWS)
        values = [column[part] for column in columns]
        session.insert_tablet(NumpyTablet(device, names, [TSDataType.DOUBLE] * COLUMNS, values, times[part]))
else:
    frame = session.execute_query_statement(f'select * from {device}').todf()
    columns = [frame[name].to_numpy() for name in frame.columns[1:]]
seconds = time.perf_counter() - start
session.close()
print(seconds, len(columns[0]), sum(float(column.sum()) for column in columns))
