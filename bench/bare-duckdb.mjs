// Prints sum(temp) of a Parquet or CSV file, with nothing but DuckDB and its default settings.
import { DuckDBInstance } from '@duckdb/node-api';

const connection = await (await DuckDBInstance.create()).connect();
const result = await connection.runAndReadAll(`select sum(temp) from '${process.argv[2].replaceAll("'", "''")}'`);
console.log(result.getRows()[0][0]);
