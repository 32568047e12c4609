// What is said of the rows of flat files, and of repeats on their way to a target of series.
import { defineMessages } from '../message';

export const rowMessages = defineMessages('rows', {
  emptyFile: { en: '{location} is empty, and was skipped.', zh: '{location} 是空文件，已跳过。' },
  noFlatFile: { en: '{location} holds no {formats:choices} file.', zh: '{location} 中没有 {formats:choices} 文件。' },
  mixedFormats: {
    en: '{name} is not {format}; files that are opened together must be of one format.',
    zh: '{name} 不是 {format} 文件；一起打开的文件必须是同一种格式。',
  },
  unitsDiffer: {
    en: '{name} has times in {unit}, and the files before it in {firstUnit}; name one unit with --time-unit.',
    window: '{name} has times in {unit}, and the files before it in {firstUnit}; choose one time unit for them all.',
    zh: '{name} 的时间单位是 {unit}，而它之前的文件是 {firstUnit}；请为它们选择同一个时间单位。',
    remedy: 'timeUnit',
  },
  looksLikeSeconds: {
    en: 'The times look like seconds since 1970, but integers are read as ms, us or ns; if they are seconds, use --time-unit s.',
    window: 'The times look like seconds since 1970, but are read as milliseconds; choose the time unit.',
    zh: '这些时间看起来是自 1970 年起的秒数，但目前按毫秒读取；请选择时间单位。',
    remedy: 'timeUnit',
  },
  secondsNeedRows: {
    en: '--time-unit s is for flat files. The times of {title} are read as they are stored, in ms, us or ns.',
    window: 'Seconds can be chosen only for flat files. The times of {title} are read in ms, us or ns.',
    zh: '只有平面文件可以选择以秒为单位。{title} 的时间按 ms、us 或 ns 读取。',
    remedy: 'timeUnit',
  },
  noTimeColumn: {
    en: '{title} has no time column, so it has no series to select; name one with --time-column.',
    window: '{title} has no time column, so it has no series to select; choose one in the import settings.',
    zh: '{title} 没有时间列，因此没有可选的序列；请在导入设置中指定时间列。',
    remedy: 'importSettings',
  },
  noSavedRows: {
    en: '{title} is {format}, which has no saved rows to show; use --form wide or narrow.',
    window: '{title} is {format}, which has no saved rows to show; choose Wide or Narrow.',
    zh: '{title} 是 {format}，没有可按原样显示的行；请选择宽表或窄表。',
  },
  tagsFound: {
    en: 'Times repeat, so the file is read as a table with the tags {tags:list}; name others with --device-columns.',
    window: 'Times repeat, so the file is read as a table with the tags {tags:list}.',
    zh: '时间戳有重复，因此该文件按表读取，标签为 {tags:list}。',
    remedy: 'importSettings',
  },
  filesAreDevices: {
    en: 'The files cover the same time with different readings, so they are read as different devices, named after the files; to read them as one, name it with --device.',
    window:
      'The files cover the same time with different readings, so they are read as different devices, named after the files; to read them as one, name its device in the import settings.',
    zh: '这些文件覆盖同一段时间但读数不同，因此按不同设备读取，并以文件名命名；若要当作同一个设备，请在导入设置中填写设备名。',
    remedy: 'importSettings',
  },
  rowsWithoutTime: {
    en: '{n} {n|row has|rows have} no time. Such rows come last where rows are ordered by time, and no chart or time range has them.',
    zh: '有 {n} 行没有时间。按时间排序时这些行排在最后，图表和时间范围都不包含它们。',
  },
  rowsWithoutTimeSkipped: {
    en: '{n} {n|row has no time, and was|rows have no time, and were} left out: every point of a series needs one.',
    zh: '有 {n} 行没有时间，已略去：序列的每个点都必须有时间。',
  },
  needsTimeColumn: {
    en: 'These rows have no column named time, so they cannot be stored as series.',
    zh: '这些行没有名为 time 的列，无法存为序列。',
  },
  nullTime: {
    en: 'The time column {name} has a null; every row of a series needs a time.',
    zh: '时间列 {name} 中有空值；序列的每一行都必须有时间。',
  },
  noValues: {
    en: 'None of the {n} rows has a value beside its time and its device, so there is no series to store.',
    zh: '这 {n} 行除时间和设备外都没有值，因此没有可存储的序列。',
  },
  tableModelNeedsV4: {
    en: 'The table model needs TsFile v4 or IoTDB 2; choose --model tree or aligned.',
    window: 'The table model needs TsFile v4 or IoTDB 2; choose the tree or the aligned model.',
    zh: '表模型需要 TsFile v4 或 IoTDB 2；请选择树模型或对齐模型。',
    remedy: 'exportSettings',
  },
  repeatsReplaced: {
    en: 'Times repeat: {n} {n|value was|values were} replaced by a later one of the same series and time.{advice:optional}',
    zh: '时间戳重复：有 {n} 个值被同一序列、同一时间的后一个值覆盖。{advice:optional}',
  },
  repeatsLeftOut: {
    en: 'Times repeat: {n} {n|value was|values were} left out for an earlier one of the same series and time.{advice:optional}',
    zh: '时间戳重复：有 {n} 个值因同一序列、同一时间已有更早的值而被略去。{advice:optional}',
  },
  repeatsMoved: {
    en: 'Times repeat: {n} {n|value was|values were} moved to the next free time, by {ticks} {unit} at most.{advice:optional}',
    zh: '时间戳重复：有 {n} 个值被移到下一个空闲的时间，最多后移 {ticks} {unit}。{advice:optional}',
  },
  nameDeviceColumns: {
    en: ' If other columns tell such rows apart, name them with --device-columns.',
    window: ' If another column tells such rows apart, make it the device column in the import settings.',
    zh: '如果另有一列能区分这些行，请在导入设置中把它设为设备列。',
  },
  repeatsRefused: {
    en: 'Times repeat: {n} {n|value|values} would be replaced by a later one of the same series and time, as in {series} at {at:time}. Nothing was written; choose --on-repeat last, first or spread.',
    window:
      'A series holds one value for each time, so {n:count} {n|value|values} would be replaced, as in {series} at {at:time}. Nothing has been written yet.',
    zh: '序列在每个时间只能有一个值，因此将有 {n:count} 个值被覆盖，例如 {series} 在 {at:time} 的值。目前尚未写入任何内容。',
  },
  noFreeTime: {
    en: 'A repeated row cannot be moved, since no later time fits 64 bits.',
    zh: '无法后移重复的行：更晚的时间已超出 64 位整数的范围。',
  },
});
