// Which columns of a table hold the time, the device and series: by their roles, or else by their names.
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/table';
import { isQuoted, quoteLevel, splitPath } from '../model/paths';
import type { Field } from '../model/types';

/** The names that a time column may have, the likeliest first. */
const TIME_NAMES = [
  /^time$/,
  /^(timestamp|datetime|datetimeutc|timeutc|timestamputc|ts|epoch|时间|時間|时间戳|日期时间|采集时间|日時|時刻|시간|zeit|zeitstempel|zeitpunkt|horodatage|temps|tiempo|fechahora|datahora|tempo|tijd|czas|čas|tid|время)$/,
  /^(date|datum|日期|日付|fecha|data|дата|uhrzeit|heure|hora|ora|t)$/,
];
const DEVICE_NAMES = [/^(devicename|deltaobject)$/, /^device$/, /^(deviceid|设备|设备名|设备名称)$/];

/** A name in lower case, without spaces, separators or a unit in brackets. */
const simplifyName = (name: string): string => name.toLowerCase().replace(/[([（].*[)\]）]\s*$|[\s_/-]/g, '');

function columnsNamed(names: readonly string[], patterns: readonly RegExp[]): number[] {
  const essences = names.map(simplifyName);
  return patterns.flatMap((pattern) => essences.flatMap((name, column) => (pattern.test(name) ? [column] : [])));
}

/** The columns whose name says time, the likeliest first. */
export const timeColumnsByName = (names: readonly string[]): number[] => columnsNamed(names, TIME_NAMES);

/**
 * The column whose name says that it holds the device. In IoTDB's header `Time,Device` it is the second, whatever the
 * others are called.
 */
export const deviceColumnByName = (names: readonly string[]): number | undefined =>
  names[0] === 'Time' && names[1] === 'Device' ? 1 : columnsNamed(names, DEVICE_NAMES)[0];

/** Whether a column says which device a row is about. */
export const isLabel = ({ role }: Field): boolean => role === 'device' || role === 'tag';

export const labelColumnsOf = ({ fields }: { fields: readonly Field[] }): number[] =>
  fields.flatMap((field, column) => (isLabel(field) ? [column] : []));

const MAX_LISTED_COLUMNS = 20;

/** The column that a user has named. */
export function requireColumn(names: readonly string[], wanted: string): number {
  const exact = names.indexOf(wanted);
  const column = exact >= 0 ? exact : names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
  if (column >= 0) return column;
  const more = names.length > MAX_LISTED_COLUMNS ? say.andMore() : undefined;
  throw new TidescopeError('usage', say.noColumn({ wanted, names: names.slice(0, MAX_LISTED_COLUMNS), more }));
}

/** A name as the last level of a path: as it stands, unless that would make it several levels. */
export const asMeasurement = (name: string): string =>
  name !== '' && (isQuoted(name) || !/[.`]/.test(name)) ? name : quoteLevel(name);

const isRooted = (levels: string[]): boolean =>
  levels.length > 1 && levels[0].toLowerCase() === 'root' && !levels.includes('');

/** Whether a name looks like a path, as pump1.flow does. "PM2.5", "Temp. (C)" and "avg(root.a.b)" do not. */
const looksLikePath = (levels: string[]): boolean =>
  levels.length > 1 &&
  !/^\d/.test(levels.at(-1)!) &&
  levels.every((level) => isQuoted(level) || (level !== '' && level === level.trim() && !/[()`]/.test(level)));

/**
 * Gives each value column of a wide table its series. A name is a full path if it begins with root, or if all names
 * look like paths and no device was given. Other names belong to the device.
 */
export function withSeries(fields: readonly Field[], device: string | undefined, defaultDevice: string): Field[] {
  const allPaths =
    device === undefined && fields.every(({ name, role, series }) => role || series || looksLikePath(splitPath(name)));
  return fields.map((field) => {
    if (field.role || field.series) return field;
    const levels = splitPath(field.name);
    const series =
      allPaths || isRooted(levels)
        ? { device: levels.slice(0, -1).join('.'), measurement: levels.at(-1)! }
        : { device: device ?? defaultDevice, measurement: asMeasurement(field.name) };
    return { ...field, series };
  });
}
