// Gives DuckDB a function that is written in JavaScript.
import type { Connection, DataChunk, Type, Vector } from '@duckdb/node-bindings';
import { messageOf } from '../model/errors';
import { packValidity, unpackValidity } from '../model/vector-ops';
import { duckdb } from './duckdb';

export interface Signature {
  name: string;
  parameters: Type[];
  result: Type;
}

/** One parameter's values for a chunk of rows. */
export interface Argument {
  /** The values as 64-bit words, of which each row has `wordsPerRow`. */
  words(wordsPerRow: number): BigInt64Array;
  /** 1 for each row that has a value; null when all have one. */
  valid: Uint8Array | null;
}

/** Works out the results of a chunk of rows. `valid` has 1 for each that is not null. */
export type Compute = (
  args: Argument[],
  length: number,
) => { values: BigInt64Array<ArrayBuffer> | Float64Array<ArrayBuffer>; valid: Uint8Array };

function argumentOf(vector: Vector, length: number): Argument {
  const bits = duckdb.vector_get_validity(vector, Math.ceil(length / 64) * 8);
  return {
    valid: bits ? unpackValidity(bits, length) : null,
    words(wordsPerRow) {
      const { buffer, byteOffset } = duckdb.vector_get_data(vector, length * wordsPerRow * 8);
      return new BigInt64Array(buffer, byteOffset, length * wordsPerRow);
    },
  };
}

function fillResults(input: DataChunk, output: Vector, { parameters }: Signature, compute: Compute): void {
  const length = duckdb.data_chunk_get_size(input);
  const args = parameters.map((_, at) => argumentOf(duckdb.data_chunk_get_vector(input, at), length));
  const { values, valid } = compute(args, length);
  const bits = packValidity(valid);
  duckdb.copy_data_to_vector(output, 0, values.buffer, 0, values.byteLength);
  duckdb.vector_ensure_validity_writable(output);
  duckdb.copy_data_to_vector_validity(output, 0, bits.buffer as ArrayBuffer, 0, bits.length);
}

export function registerScalarFunction(connection: Connection, signature: Signature, compute: Compute): void {
  const made = duckdb.create_scalar_function();
  duckdb.scalar_function_set_name(made, signature.name);
  for (const type of signature.parameters) duckdb.scalar_function_add_parameter(made, duckdb.create_logical_type(type));
  duckdb.scalar_function_set_return_type(made, duckdb.create_logical_type(signature.result));
  duckdb.scalar_function_set_function(made, (info, input, output) => {
    try {
      fillResults(input, output, signature, compute);
    } catch (error) {
      duckdb.scalar_function_set_error(info, messageOf(error));
    }
  });
  duckdb.register_scalar_function(connection, made);
  duckdb.destroy_scalar_function_sync(made);
}
