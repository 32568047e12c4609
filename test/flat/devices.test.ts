// Which columns, folders and files are taken to name devices.
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { convert, read } from '../export/support';
import { linesOf, scratchFiles } from './support';

const { file, folder, target } = scratchFiles();
const range = (count, line) => Array.from({ length: count }, (_, at) => line(at));
const tagsOf = async (location, options = {}) =>
  /with the tags (.*?);/.exec((await read(location, { selection: { form: 'narrow' }, ...options })).notices)?.[1];

describe('where times repeat, the tags are', () => {
  it.each(
    Object.entries({
      'an integer id': ['station_id', 'time,station_id,rain', ...range(6, (at) => `${at >> 1},${at % 2},${at}.5`)],
      'an integer that comes round at every time': [
        'unit',
        'time,unit,rain',
        ...range(9, (at) => `${(at / 3) | 0},${at % 3},${at}.5`),
      ],
      'a label after the values': ['kind', 'time,kwh,kind', '1,1.5,gas', '2,2.5,gas', '1,3.5,power', '2,4.5,power'],
      "a historian's tag, with a single repeat": ['TagName', 'time,TagName,value', '1,FT1,1.5', '1,TT2,2', '2,FT1,3'],
      'a tag and not the quality, although some rows are true repeats': [
        'tag',
        'time,tag,value,quality',
        ...['1,FT1,1.5,Good', '1,TT2,2,Good', '2,FT1,3,Good', '2,FT1,4,Bad', '3,TT2,5,Good', '3,FT1,6,Good'],
      ],
      'two labels that are both needed': [
        'room, _field',
        'time,_value,room,_field',
        ...range(12, (at) => `${at >> 2},${at}.5,r${at % 2},f${(at >> 1) % 2}`),
      ],
      'a device and a further label': [
        'device, phase',
        'time,device,amps,phase',
        ...range(12, (at) => `${at >> 2},d${at % 2},${at}.5,L${(at >> 1) % 2}`),
      ],
      'the coordinates of a grid': [
        'lat, lon',
        'time,lat,lon,t2m',
        ...range(12, (at) => `${at >> 2},5${at % 2}.25,${(at >> 1) % 2}.5,${at}.5`),
      ],
      'a state of a country': [
        'state',
        'time,state,cases',
        ...range(9, (at) => `${(at / 3) | 0},${['Iowa', 'Ohio', 'Utah'][at % 3]},${at}`),
      ],
      'a site that each device has, but not a status that changes': [
        'site, pump',
        'time,site,pump,status,flow',
        ...range(8, (at) => `${at >> 1},north,p${at % 2},${at < 4 ? 'on' : 'off'},${at}.5`),
      ],
    }),
  )('%s', async (_, [tags, ...lines]) => expect(await tagsOf(file(lines))).toBe(tags));

  it.each([
    ['on line 12,000', 12_000, 12_000],
    ['far beyond the rows that are sampled, and has few rows', 150_000, 20],
  ])('found for a second meter that starts %s', async (_, firstRows, secondRows) => {
    const location = file([
      'time,kwh,medium',
      ...range(firstRows, (at) => `${at * 60_000},1.5,power`),
      ...range(secondRows, (at) => `${at * 60_000},2.5,gas`),
    ]);
    expect(await tagsOf(location)).toBe('medium');
    const stored = target('meters.tsfile');
    expect(await convert(location, stored)).toMatchObject({ points: firstRows + secondRows, series: 2, duplicates: 0 });
  });
});

describe('no tag is made of', () => {
  it.each(
    Object.entries({
      'whole readings': ['time,amps,volts', '1,1,230', '1,95,231', '1,2,229', '2,3,230', '2,7,228'],
      'readings with a word among them': ['time,temp,rh', '1,20.5,1', '1,error,2', '2,21.5,3', '2,22.5,4', '3,20.5,5'],
      messages: ['time,text,n', ...range(12, (at) => `${at >> 1},line ${at} of the log,1`)],
      "a row's number": ['time,id,amps', ...range(12, (at) => `${at >> 1},${at},${at}.5`)],
      'a text that differs by chance': [
        'time,color,v',
        ...range(40, (at) => `${at >> 1},${'rgb'[(at * at + (at >> 2)) % 3]},${at}.5`),
      ],
      'a direction that happens to differ in three repeated rows': [
        'time,speed,wind',
        ...range(400, (at) => `${at - [100, 200, 300].filter((repeat) => at >= repeat).length},1.5,${'NS'[at % 2]}`),
      ],
      'the only column of values': ['time,name', '1,a', '1,b', '2,a', '2,b'],
    }),
  )('%s', async (_, lines) => {
    const location = file(lines);
    expect(await tagsOf(location)).toBeUndefined();
    expect(await linesOf(location, 'wide')).toHaveLength(lines.length);
  });

  it('a label whose times never repeat', async () =>
    expect((await linesOf(file(['time,tag,v', '1,a,1', '2,b,2']), undefined))[0]).toBe('time,root.log.tag,root.log.v'));
});

it('refuses a conversion that would store no series', async () => {
  const location = file(['time,site,pump', '1,a,b', '2,a,c']);
  const stored = convert(location, target('x.tsfile'), {}, { deviceColumns: ['site', 'pump'] });
  await expect(stored).rejects.toThrow('None of the 2 rows has a value');
});

describe('in a folder', () => {
  const log = (times, value) => ['time,temp', ...times.map((time) => `${time},${value}`)];
  const devicesOf = async (location, options = {}) => {
    const { rows } = await read(location, { selection: { form: 'narrow' }, ...options });
    return [
      ...new Set(
        rows.map((row) =>
          Object.values(row)
            .filter((cell) => typeof cell === 'string')
            .join(' '),
        ),
      ),
    ].sort();
  };

  it.each(
    Object.entries({
      'files that follow one another are one device': [
        { 'a.csv': log([1, 2], 1), 'b.csv': log([3, 4], 2) },
        ['root.a'],
      ],
      'so are files that meet at one time': [{ 'a.csv': log([1, 2], 1), 'b.csv': log([2, 3], 2) }, ['root.a']],
      'so are exports that overlap with the same readings': [
        { 'a.csv': log([1, 2, 3, 4], 1), 'b.csv': log([2, 3, 4, 5], 1) },
        ['root.a'],
      ],
      "so is a file that fills another's gap": [{ 'a.csv': log([1, 2, 8, 9], 1), 'b.csv': log([4, 5], 2) }, ['root.a']],
      'so are the pieces that Spark deals rows out to': [
        { 'part-00000.csv': log([1, 3, 5], 1), 'part-00001.csv': log([2, 4, 6], 2) },
        ['root.`part-00000`'],
      ],
      'loggers of one time are a device each': [
        { 'n.csv': log([1, 2], 1), 's.csv': log([1, 2], 2) },
        ['root.n', 'root.s'],
      ],
      'so are loggers whose times take turns': [
        { 'n.csv': log([10, 20, 30], 1), 's.csv': log([11, 21, 31], 2) },
        ['root.n', 'root.s'],
      ],
      "a logger's daily files stay together": [
        {
          'n1_2024-05-01.csv': log([1, 2], 1),
          'n1_2024-05-02.csv': log([3, 4], 1),
          'n2_2024-05-01.csv': log([1, 2], 2),
          'n2_2024-05-02.csv': log([3, 4], 2),
        },
        ['root.n1', 'root.n2'],
      ],
      'folders name the files that are called alike': [
        { 'east/1.csv': log([1, 2], 1), 'east/2.csv': log([3, 4], 1), 'west/1.csv': log([1, 2], 2) },
        ['root.east', 'root.west'],
      ],
      'the key that tells loggers apart is a tag': [
        { 'day=1/at=n/p.csv': log([10, 20], 1), 'day=1/at=s/p.csv': log([11, 21], 2) },
        ['n', 's'],
      ],
      'files that have the same devices in them add a tag': [
        { 'n.csv': ['time,device,v', '1,d,1', '2,d,1'], 's.csv': ['time,device,v', '1,d,2', '2,d,2'] },
        ['d n', 'd s'],
      ],
    }),
  )('%s', async (_, [files, devices]) => expect(await devicesOf(folder(files))).toEqual(devices));

  it('files are one device if the user names it', async () => {
    const location = folder({ 'n.csv': log([1, 2], 1), 's.csv': log([1, 2], 2) });
    expect(await linesOf(location, 'wide', { device: 'root.d' })).toEqual([
      'time,root.d.temp',
      '1,1',
      '1,2',
      '2,1',
      '2,2',
    ]);
  });

  it('saved rows say which file they are from where files are devices', async () => {
    const location = folder({ 'n.csv': log([1, 2], 1), 's.csv': log([1], 2) });
    expect(await linesOf(location, 'rows')).toEqual([
      'time,temp,device_name',
      '1,1,root.n',
      '2,1,root.n',
      '1,2,root.s',
    ]);
  });

  it('key=value names are typed columns after the own, also where the columns differ', async () => {
    const location = folder({
      'site=a%20b/day=2024-05-01/n=7/part-0.csv': ['time,x', '1,1'],
      'site=__HIVE_DEFAULT_PARTITION__/day=2024-05-02/n=8/part-0.csv': ['time,x,y', '2,2,3'],
    });
    const { types, rows } = await read(location, { selection: { form: 'rows' } });
    expect(types).toEqual({ time: 'TIMESTAMP', x: 'INT64', y: 'INT64', site: 'STRING', day: 'DATE', n: 'INT64' });
    expect(rows).toEqual([
      { time: 2, x: 2, y: 3, site: null, day: '2024-05-02', n: 8 },
      { time: 1, x: 1, y: null, site: 'a b', day: '2024-05-01', n: 7 },
    ]);
    expect((await linesOf(path.join(location, 'site=a%20b'), 'rows'))[0]).toBe('time,x,day,n');
    expect((await linesOf(path.join(location, '*/*/*/*.csv'), 'rows'))[0]).toBe('time,x,y,site,day,n');
  });

  it('numbered parts are one table where a column is added or gets a wider type', async () => {
    const parts = folder();
    await convert(file(['time,v(INT32)', '1,5']), `${parts}/part-00000.parquet`, {}, { selection: { form: 'rows' } });
    await convert(
      file(['time,v(INT64),w', '2,6,7']),
      `${parts}/part-00001.parquet`,
      {},
      { selection: { form: 'rows' } },
    );
    expect(await linesOf(parts, 'rows')).toEqual(['time,v,w', '1,5,', '2,6,7']);
  });

  it('files whose columns differ keep their own devices and all their rows', async () => {
    const location = folder({ 'a.csv': ['time,x', '1,1', '1,2'], 'b.csv': ['ts,x,y', '1,1.5,'] });
    expect(await linesOf(location, 'wide')).toEqual(['time,root.a.x,root.b.x,root.b.y', '1,1,1.5,', '1,2,,']);
    expect(await linesOf(location, 'rows')).toEqual([
      'time,x(INT64),x(DOUBLE),y,file',
      '1,1,,,a.csv',
      '1,2,,,a.csv',
      '1,,1.5,,b.csv',
    ]);
    expect(await convert(location, target('x.tsfile'), { onRepeat: 'spread' })).toMatchObject({ points: 3, series: 2 });
  });
});
