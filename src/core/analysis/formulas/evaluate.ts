// Evaluates an expression as a stream. Its SQL runs in the sealed DuckDB, over a table that holds only its operands.
import { withoutEmptyRows } from '../../model/device-rows';
import { TidescopeError } from '../../model/errors';
import { formulaMessages as say } from '../../model/messages/formulas';
import { scanAll } from '../../model/table';
import type { Table } from '../../model/table';
import type { Task } from '../../model/task';
import type { Clock } from '../../model/time';
import { isText } from '../../model/types';
import type { DataType, Field } from '../../model/types';
import { valueText } from '../../model/value-text';
import { fixedVector } from '../../model/vector';
import type { Vector, VectorOf } from '../../model/vector';
import { widenVector } from '../../model/vector-ops';
import { runQuery } from '../../sql/query';
import { hasHeight } from '../../table/m4';
import { faultAt } from './expression';
import type { Call, Expression, Mention } from './expression';
import { withLastKnown } from './last-known';
import type { Operand, Points } from './last-known';
import { applyFunction } from './series-functions';

const TABLE = 'tidescope_operands';
const columnOf = (at: number): string => `tidescope_operand_${at}`;

export interface Scope {
  /** The series that each name stands for. A name that stands for none is absent. */
  operands: ReadonlyMap<string, Operand>;
  /** The path of the formula's device. */
  device: string;
  clock: Clock;
}

/** It can be read once. */
export interface Evaluation {
  type: DataType;
  points: Points;
}

const missingSeries = (mention: Mention, { device }: Scope): TidescopeError =>
  faultAt(mention, say.noSeries({ name: mention.name, device }));

function operandOfCall(call: Call, scope: Scope): Operand {
  async function* read(task: Task): Points {
    const { type, points } = await evaluate(call.argument, scope, task);
    if (!hasHeight(type)) throw new TidescopeError('sql', say.needsNumbers({ name: call.name, type }));
    yield* applyFunction(call, points, scope.clock.unit);
  }
  return { type: 'DOUBLE', read };
}

/** Integers of 32 bits are widened, because the product of two would soon overflow. */
function tableOfOperands(operands: readonly Operand[], clock: Clock): Table {
  const fields = operands.map(({ type }, at): Field => ({
    name: columnOf(at),
    type: type === 'INT32' ? 'INT64' : type,
  }));
  return {
    fields: [{ name: 'time', type: 'TIMESTAMP', role: 'time' }, ...fields],
    clock,
    async *scan({ columns }, task) {
      for await (const { times, vectors } of withLastKnown(operands, task)) {
        const wide = vectors.map((vector, at) => (operands[at].type === 'INT32' ? widenVector(vector, 'i64') : vector));
        const all = [fixedVector('i64', times), ...wide];
        yield { length: times.length, vectors: columns.map((column) => all[column]) };
      }
    },
  };
}

/** DuckDB's error, in the terms of a formula. Its position is dropped, since it is not in the formula's own text. */
function explain(error: unknown, unknown: readonly Mention[], scope: Scope): unknown {
  if (!(error instanceof TidescopeError) || error.code !== 'sql' || error.data.key.startsWith('formulas.'))
    return error;
  const missing = unknown.find(({ name }) => error.message.includes(`column "${name}"`));
  if (missing) return missingSeries(missing, scope);
  if (error.message.includes('GROUP BY')) return new TidescopeError('sql', say.noAggregates(), { cause: error });
  const isOfValue = /^(Out of Range|Conversion|Invalid Input)/.test(error.message);
  return new TidescopeError('sql', isOfValue ? say.failsOnValue({ cause: error.data }) : error.data, { cause: error });
}

function doublesOfDecimals(vector: Vector): Vector {
  const values = Float64Array.from({ length: vector.length }, (_, row) => Number(valueText('DECIMAL', vector, row)));
  return fixedVector('f64', values, vector.valid);
}

async function runInDuckDb(
  sql: string,
  table: Table,
  explained: (error: unknown) => unknown,
  task: Task,
): Promise<Evaluation> {
  const text = `select time, (${sql}) as tidescope_value from ${TABLE}`;
  const result = await runQuery(
    text,
    [{ names: [TABLE], open: async () => table }],
    { clock: table.clock },
    task,
  ).catch((error: unknown) => Promise.reject(explained(error)));
  const { type } = result.fields[1];
  async function* points(): Points {
    try {
      for await (const { length, vectors } of scanAll(result, task)) {
        const values = type === 'DECIMAL' ? doublesOfDecimals(vectors[1]) : vectors[1];
        const present = withoutEmptyRows({ times: (vectors[0] as VectorOf<'i64'>).values, vectors: [values] });
        if (length > 0 && present.times.length > 0) yield present;
      }
    } catch (error) {
      throw explained(error);
    }
  }
  return { type: type === 'DECIMAL' ? 'DOUBLE' : type, points: points() };
}

/** Cancel the task once the points are no longer wanted, which stops the queries behind them. */
export async function evaluate(expression: Expression, scope: Scope, task: Task): Promise<Evaluation> {
  const operands: Operand[] = [];
  const unknown: Mention[] = [];
  const pieces = expression.map((part) => {
    if (typeof part === 'string') return part;
    if (part.kind === 'mention' && !scope.operands.has(part.name)) {
      if (!part.isBare) throw missingSeries(part, scope);
      unknown.push(part);
      return part.name;
    }
    const operand = part.kind === 'call' ? operandOfCall(part, scope) : scope.operands.get(part.name)!;
    if (!operands.includes(operand)) operands.push(operand);
    return `"${columnOf(operands.indexOf(operand))}"`;
  });
  if (operands.length === 0)
    throw unknown.length > 0 ? missingSeries(unknown[0], scope) : new TidescopeError('sql', say.usesNoSeries());
  const table = tableOfOperands(operands, scope.clock);
  const evaluation =
    expression.length === 1
      ? { type: operands[0].type, points: operands[0].read(task) }
      : await runInDuckDb(pieces.join(''), table, (error) => explain(error, unknown, scope), task);
  const { type } = evaluation;
  if (!hasHeight(type) && !isText(type)) throw new TidescopeError('sql', say.wrongType({ type }));
  return evaluation;
}
