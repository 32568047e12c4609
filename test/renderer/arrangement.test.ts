import fc from 'fast-check';
import { expect, test } from 'vitest';
import { arrangeColumns, columnsOf, orderAfterMove } from '../../src/renderer/grid/arrangement';
import { fixedColumnCount } from '../../src/renderer/grid/scroll';

const columnsNamed = (names) =>
  columnsOf(names.map((name) => ({ name, type: name === 'time' ? 'TIMESTAMP' : 'INT32' })));
const shownNames = (names, saved) => arrangeColumns(columnsNamed(names), saved).shown.map(({ field }) => field.name);

function move(names, order, name, target) {
  const { ordered } = arrangeColumns(columnsNamed(names), { order });
  return orderAfterMove(order, ordered, `:${name}`, `:${target}`);
}

test('any run of moves gives the order that moving the items of a list gives', () => {
  const names = [...'abcdefgh'];
  const place = fc.nat(names.length - 1);
  const property = fc.property(fc.array(fc.tuple(place, place)), (moves) => {
    const expected = [...names];
    let order = [':absent'];
    for (const [from, to] of moves) {
      order = move(names, order, expected[from], expected[to]);
      expected.splice(to, 0, ...expected.splice(from, 1));
    }
    expect(shownNames(names, { order })).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});

test('an order holds where columns come and go', () => {
  let order = move([...'abc'], [], 'c', 'a');
  expect(shownNames([...'xabcy'], { order })).toEqual([...'xcaby']);
  order = move([...'ab'], order, 'b', 'a');
  expect(shownNames([...'ab'], { order })).toEqual([...'ba']);
  expect(shownNames([...'abc'], { order })).toEqual([...'cba']);
});

test('a move among 20,000 columns saves only the columns that it passes', () => {
  const names = Array.from({ length: 20_000 }, (_, at) => `s${at}`);
  expect(move(names, [], 's19999', 's19998')).toEqual([':s19999', ':s19998']);
});

test('a leading time is pinned until it is unpinned, and a hidden column is not shown for being pinned', () => {
  const names = ['time', 'a', 'b', 'c'];
  expect(shownNames(names, { pinned: [':c', ':gone', ':b'], hidden: [':b'] })).toEqual(['time', 'c', 'a']);
  expect(shownNames(names, { pinned: [':c'], timeUnpinned: true })).toEqual(['c', 'time', 'a', 'b']);
});

test('one column is shown where all are hidden', () => {
  const { shown, hidden } = arrangeColumns(columnsNamed(['a', 'b']), { hidden: [':a', ':b'] });
  expect([shown, hidden]).toMatchObject([[{ id: ':a' }], [{ id: ':b' }]]);
});

test('columns of the same name are told apart', () => {
  const columns = columnsNamed(['a', 'a', '2:a']);
  const { shown } = arrangeColumns(columns, { hidden: [columns[1].id] });
  expect(shown.map(({ fieldIndex }) => fieldIndex)).toEqual([0, 2]);
});

test('pinned columns stay in place only while they leave room for the others', () => {
  const edges = Float64Array.of(0, 200, 400, 600, 800);
  expect([1000, 720, 719, 100].map((widthPx) => fixedColumnCount(edges, 3, widthPx, 120))).toEqual([3, 3, 2, 0]);
});
