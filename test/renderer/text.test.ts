import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CATALOG } from '../../src/renderer/text/catalog';
import { formatBytes, formatDuration } from '../../src/renderer/text/format';
import { t } from '../../src/renderer/text/text';

it('has the same slots in both languages', () => {
  const slots = (text) => new Set(text.match(/(?<=\{)\w+/g));
  for (const [key, [english, chinese]] of Object.entries(CATALOG)) expect(slots(chinese), key).toEqual(slots(english));
});

it('has no text that nothing uses', () => {
  const files = readdirSync('src/renderer', { recursive: true }).filter(
    (file) => /\.tsx?$/.test(file) && !file.endsWith('catalog.ts'),
  );
  const code = files.map((file) => readFileSync(`src/renderer/${file}`, 'utf8')).join('');
  // The forms take labels from the catalog of formats and servers too.
  const labels = readFileSync('src/core/model/catalog.ts', 'utf8');
  expect(Object.keys(CATALOG).filter((key) => !(code + labels).includes(`'${key}'`))).toEqual([]);
});

it('counts in words, and takes names as they are', () => {
  expect([1, 1200].map((n) => t('rowCount', { n }))).toEqual(['1 row', '1,200 rows']);
  expect(t('remove', { name: '$& {name}' })).toBe('Remove $& {name}');
});

it('rounds sizes and durations into the next unit', () => {
  expect([0, 999, 999_999, 73_086_115].map(formatBytes)).toEqual(['0 B', '999 B', '1 MB', '73.1 MB']);
  expect([12, 999.7, 59_900, 3_660_000].map(formatDuration)).toEqual(['12 ms', '1.0 s', '1 min 0 s', '1 h 1 min']);
});
