import { expect, test } from 'vitest';
import { readStatement } from '../../src/core/connectors/iotdb/client/statement';

const tree = (sql) => readStatement(sql, false);

test.each([
  ['select s from root.a', 'select s from root.a where B'],
  ['select s from root.a; -- where', 'select s from root.a where B; -- where'],
  [
    "SELECT s FROM root.a WHERE t = 'limit' OR (s > 1) LIMIT 5",
    "SELECT s FROM root.a WHERE (t = 'limit' OR (s > 1)) and B LIMIT 5",
  ],
  [
    'select `where` from root.order.limit, root.a-fill align by device',
    'select `where` from root.order.limit, root.a-fill where B align by device',
  ],
  [
    'select count(s) from root.a where s > 1 -- note\ngroup by ([0, 9), 1ms)',
    'select count(s) from root.a where (s > 1) and B -- note\ngroup by ([0, 9), 1ms)',
  ],
])('adds bounds to %s', (sql, expected) => expect(tree(sql).select.where('B')).toBe(expected));

test.each([
  ['select s * (t + 1) as u from root.a where s in (1, 2) and not (t > 1)', undefined],
  ['select s from root.a order by time desc', undefined],
  ['select s from root.a order by s', 'this ORDER BY'],
  ['select s from root.a order by time align by device', 'this ORDER BY'],
  ['select s from root.a where diff(s) > 1', 'an aggregate or another function'],
  ['select last s from root.a', 'LAST'],
  ['select s from root.a fill(previous)', 'FILL'],
  ['select s from root.a offset 3', 'OFFSET'],
])('knows whether %s can be split', (sql, obstacle) => expect(tree(sql).select.obstacle?.text).toBe(obstacle));

test('refuses bounds where it cannot tell whose time is meant', () => {
  for (const sql of ['select * from a join b on a.time = b.time', 'select * from (select * from a)'])
    expect(() => readStatement(sql, true).select.where('B')).toThrow('join or a subquery');
});

test('takes whatever is not known to read for a change', () => {
  const changes = [
    'DELETE from root.a.s',
    'select s into root.b(s) from root.a',
    'flush',
    "/* show */ load 'x'",
    'explain analyze select s into root.b(s) from root.a',
  ];
  const reads = ["select s from root.into where t = 'into'", '-- drop\nshow devices', 'count timeseries', 'DESCRIBE t'];
  expect([...changes, ...reads].filter((sql) => tree(sql).changesData)).toEqual(changes);
});
