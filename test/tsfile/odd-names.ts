// A tree whose names IoTDB would not take as they are.
import { treePath } from '../../src/core/tsfile/device-id';
import { givenNamesOf } from '../../src/core/tsfile/given-names';
import { exportTable, tableOf, TIME } from '../export/support';
import { open } from './store';

const NAMES = [
  'flow rate',
  '`flow rate`',
  '`plain`',
  'Temp (C)',
  '12',
  '1e5',
  'a:b',
  'é',
  '温度',
  '`a.b`',
  '*',
  'timestamp',
  'root',
  'd',
];

/** The devices carry the model's name, so that one server can load a file of each. */
const devicesOf = (model) => [
  `${model}-1`,
  `${model} plant.line 1`,
  `root.${model}`,
  `root.${model}.d`,
  `${model}.d`,
  `root.${model}.time.7.root`,
  `root.${model}.pump-1`,
  `root.${model}.\`pump-1\``,
  `root.${model}.\`1.5\`.a\`\`b`,
  `root.${model.repeat(20)}.x`,
];

/** Writes one point at time 1 for each name of each device. Gives each series' given path, stored names and value. */
export async function writeOddNames(location, model) {
  const devices = devicesOf(model);
  const fields = [
    TIME,
    { name: 'device', type: 'STRING', role: 'device' },
    ...NAMES.map((name) => ({ name, type: 'INT32' })),
  ];
  const valueOf = (device, name) => 100 * devices.indexOf(device) + NAMES.indexOf(name);
  const rows = devices.map((device) => [1, device, ...NAMES.map((name) => valueOf(device, name))]);
  await exportTable(tableOf(fields, rows), { location, model });
  const { store } = await open(location);
  const [file] = store.opened;
  return (await store.devicesOf(file)).flatMap(({ segments, listSeries }) => {
    const device = treePath(segments);
    const given = givenNamesOf(file.properties, device);
    return listSeries()
      .filter(({ role }) => role !== 'time')
      .map(({ name }) => {
        const givenName = given.series.get(name) ?? name;
        return { given: `${given.path}.${givenName}`, device, name, value: valueOf(given.path, givenName) };
      });
  });
}

export const ODD_SERIES_COUNT = NAMES.length * devicesOf('').length;
