import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { convert, read } from '../export/support';
import { linesOf, scratchFiles } from '../flat/support';
import { tidescope } from '../support/cli';

const { file, folder, target } = scratchFiles();
const CSV = 'time,v\n1,5\n2,6\n';
const LINES = ['time,v', '1,5', '2,6'];
const LONG = `time,v\n${Array.from({ length: 200_000 }, (_, row) => `${row},${(row * 7919) % 1000}\n`).join('')}`;

describe('gzip', () => {
  it.each([
    ['log.csv.gz', gzipSync(CSV)],
    ['log.csv', gzipSync(CSV)],
    ['log.gz', gzipSync(Buffer.from(`\uFEFF${CSV}`, 'utf16le'))],
    ['log.tsv.gz', Buffer.concat([gzipSync('time\tv\n1\t'), gzipSync('5\n2\t6\n'), Buffer.alloc(512)])],
    ['log.jsonl.gz', gzipSync('{"time":1,"v":5}\n{"time":2,"v":6}')],
  ])('is read from %s', async (name, bytes) => {
    expect(await linesOf(file(bytes, name), 'wide')).toEqual(['time,root.log.v', '1,5', '2,6']);
  });

  it.each([
    ['cut short', (bytes) => bytes.subarray(0, -20_000), /cut short/],
    ['without its checksum', (bytes) => bytes.subarray(0, -8), /cut short/],
    ['with a wrong checksum', (bytes) => bytes.with(-6, bytes.at(-6) ^ 1), /damaged/],
    ['with a member after zeros', (bytes) => Buffer.concat([bytes, Buffer.alloc(9), gzipSync('3,7\n')]), /other bytes/],
    ['with text after it', (bytes) => Buffer.concat([bytes, Buffer.from('3,7\n')]), /damaged/],
  ])('is refused %s', (_, damage, message) =>
    expect(read(file(damage(gzipSync(LONG)), 'log.csv.gz'))).rejects.toThrow(message),
  );

  it.each([
    ['out.tsv', LONG.replaceAll(',', '\t')],
    ['out.csv.gz', LONG],
    ['out.tsv.gz', LONG.replaceAll(',', '\t')],
    ['out.jsonl.gz', LONG.slice(7).replace(/(\d+),(\d+)/g, '{"time":$1,"v":$2}')],
  ])('and tabs are written to %s', async (name, expected) => {
    const written = target(name);
    const { rows } = await convert(file(LONG), written, {}, { selection: { form: 'rows' } });
    const bytes = readFileSync(written);
    expect([rows, (name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString() === expected]).toEqual([200_000, true]);
  });
});

describe('content', () => {
  it.each(['csv', 'csv.gz', 'jsonl', 'parquet', 'arrow', 'arrows', 'xlsx', 'tsfile'])(
    'tells %s under another name and on standard input',
    async (extension) => {
      const written = target(`log.${extension}`);
      await convert(file(CSV), written, extension === 'xlsx' ? { timeFormat: 'raw' } : {});
      const input = readFileSync(written);
      expect(await linesOf(file(input, 'log.dat'), 'wide')).toEqual(['time,root.log.v', '1,5', '2,6']);
      const { stdout, stderr } = await tidescope(['query', '-', '--format', 'csv'], { input });
      expect(stdout, stderr).toBe('time,root.log.v\n1,5\n2,6\n');
    },
  );

  it.each([
    ['readings', CSV],
    ['readings.lvm', CSV],
    ['readings.xls', CSV.replaceAll(',', '\t')],
    ['readings.log', '[{"time":1,"v":5},{"time":2,"v":6}]'],
  ])('tells the text of %s', async (name, content) =>
    expect(await linesOf(file(content, name), 'rows')).toEqual(LINES),
  );

  it.each([
    ['page.xls', '<html><table><tr><td>1</td></tr></table>', /HTML or XML/],
    ['noise.dat', Buffer.from(Array.from({ length: 999 }, (_, at) => (at * 37) % 256)), /not a TsFile/],
    ['rows.gz', gzipSync('PAR1\x15\x00'), /Parquet inside gzip/],
  ])('refuses %s', (name, content, message) => expect(read(file(content, name))).rejects.toThrow(message));

  it.each([
    [
      {
        'a.dat': 'time,v\n1,5\n',
        'b.dat': 'time,v\n2,6\n',
        'README.txt': `Read me\n${'1'.repeat(99)}`,
        'a.json': '{}',
      },
    ],
    [{ 'a.log.1.gz': gzipSync('time,v\n1,5\n'), 'b.log': 'time,v\n2,6\n' }],
    [{ 'a.csv': CSV, 'a.csv.gz': gzipSync(CSV), 'b.dat': LONG, 'meta.json': '{"a":1}', 'c.xlsx': 'PK' }],
    [{ 'a.csv.gz': gzipSync('time,v\n1,5\n'), 'b.csv': 'time,v\n2,6\n' }],
  ])('finds the data of a folder (%#)', async (files) => expect(await linesOf(folder(files), 'rows')).toEqual(LINES));
});

describe('a code page is guessed from a few words', () => {
  const WORDS = {
    'euc-kr': ['온도', '시간 압력', '습도(%)', '서울 부산', '보일러 똠방', '전력사용량', '개나리 꽃길'],
    gbk: ['温度', '时间 压力', '北京 上海', '一号锅炉', '有功功率(kW)', '张三 李四'],
    big5: ['溫度', '時間 壓力', '臺北 高雄', '相對濕度(%)', '測站名稱'],
    shift_jis: ['温度', '日時 気圧', 'ポンプ', '東京 大阪', '電力量(kWh)', 'ﾎﾞｲﾗｰ温度'],
    'windows-1251': ['Температура', 'Время Давление', 'ТОК', 'Цех №1', 'Расход м3/ч'],
    'windows-1252': ['Größe', 'T (°C)', 'µg/m³', 'Température été', 'São João', 'Höhe Wärme', '€/MWh', 'Ölstand'],
  };
  const cases = Object.entries(WORDS).flatMap(([encoding, words]) => words.map((word) => [word, encoding]));
  it.each(cases)('%s', async (word, encoding) => {
    const { rows, notices } = await read(file(iconv.encode(`time,note\n1,${word}\n`, encoding)));
    expect(notices).toContain(`read as ${encoding}`);
    expect(rows).toEqual([{ time: 1, 'root.log.note': word }]);
  });
});
