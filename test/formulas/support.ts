import { formulaId } from '../../src/core/model/formulas';
import { groupId, ROOT_ID } from '../../src/core/model/picks';
import { createTask } from '../../src/core/model/task';
import { tableTexts } from '../support/engine';

/** The formulas of a tree's device, from their names and expressions. */
export const formulasOf = (path, expressions) =>
  Object.entries(expressions).map(([name, expression]) => ({ name, device: groupId(path.split('.')), expression }));

/** Ticks nothing but these formulas. */
export const only = (...formulas) => [
  { id: ROOT_ID, on: false },
  ...formulas.map((formula) => ({ id: formulaId(formula), on: true })),
];

export function listening() {
  const notices = [];
  return { notices, task: createTask({ notify: ({ message }) => notices.push(message) }) };
}

export function readView(engine, view) {
  const { notices, task } = listening();
  return engine.withTable(view, task, async (table) => ({
    names: table.fields.map(({ name }) => name),
    types: table.fields.map(({ type }) => type),
    rows: await tableTexts(table, task),
    notices,
  }));
}

/** The points of the one column whose name ends in `name`. */
export function pointsIn({ names, rows }, name) {
  const column = names.findIndex((each) => each === name || each.endsWith(`.${name}`));
  if (column < 0) throw new Error(`There is no column ${name} among ${names}.`);
  return rows.filter((row) => row[column] !== null).map((row) => [BigInt(row[0]), Number(row[column])]);
}
