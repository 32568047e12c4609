"""Apache's IoTDB client: server_answers.py PORT DATABASE STATEMENT... An empty DATABASE means the tree model.

Prints a line of JSON for each statement: its rows, sorted, each as its columns' names and values.
"""
import json
import sys

from iotdb.Session import Session
from iotdb.table_session import TableSession, TableSessionConfig

port, database, *statements = sys.argv[1:]
if database:
    session = TableSession(
        TableSessionConfig(node_urls=[f'127.0.0.1:{port}'], database=database, time_zone='UTC', enable_redirection=False)
    )
else:
    session = Session('127.0.0.1', port, 'root', 'root', zone_id='UTC', enable_redirection=False)
    session.open(False)
for statement in statements:
    result = session.execute_query_statement(statement)
    names = [name for name in result.get_column_names() if name != 'Time']
    rows = []
    while result.has_next():
        row = result.next()
        cells = {name: field.get_string_value() for name, field in zip(names, row.get_fields(), strict=True)}
        rows.append(dict(sorted({'Time': str(row.get_timestamp()) if not database else '', **cells}.items())))
    print(json.dumps(sorted(rows, key=json.dumps)))
session.close()
