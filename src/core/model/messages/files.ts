// Finding files, and writing them safely. `general.ts` has the reasons that any storage may give.
import { defineMessages } from '../message';

export const say = defineMessages('files', {
  tooDeep: { en: '{folder} lies more than {limit} folders deep.', zh: '{folder} 的文件夹嵌套超过了 {limit} 层。' },
  nothingMatches: { en: 'nothing matches it', zh: '没有匹配的文件' },

  // A file that changes while it is open
  changed: {
    en: '{location} has changed since it was opened; open it again.',
    window: '{location} has changed since it was opened.',
    zh: '{location} 在打开之后发生了变化。',
    remedy: 'reload',
  },
  beingWritten: {
    en: '{location} was being written while it was read, so some of its data is left out.',
    zh: '读取时 {location} 正在被写入，因此部分数据未包含在内。',
    remedy: 'reload',
  },
  stillWritten: {
    en: '{location} is still being written; its finished parts are shown.',
    zh: '{location} 仍在写入中，显示的是已写完的部分。',
  },
  replaced: {
    en: '{location} was replaced after it was opened; open it again.',
    zh: '{location} 在打开之后已被替换，请重新打开。',
    remedy: 'reload',
  },
  shrunk: {
    en: '{location} ends at byte {size}; it has shrunk since it was opened.',
    zh: '{location} 在第 {size} 字节处结束，它在打开之后变小了。',
    remedy: 'reload',
  },
  notRegular: { en: 'Cannot open {location}: it is not a regular file.', zh: '无法打开 {location}：它不是普通文件。' },

  // Writing a target
  exists: { en: '{location} exists already.', zh: '{location} 已存在。' },
  isSource: { en: 'it is the source; choose another name', zh: '它就是数据源，请换一个名称', remedy: 'exportSettings' },
  isFile: {
    en: 'it is a file, and this export makes a folder',
    zh: '它是文件，而此次导出生成的是文件夹',
    remedy: 'exportSettings',
  },
  holdsSource: {
    en: 'it holds the source; choose another name',
    zh: '它包含数据源，请换一个名称',
    remedy: 'exportSettings',
  },
  holdsOther: {
    en: 'it holds {name}, which is no part of an earlier export; choose a new folder',
    zh: '其中的 {name} 不属于之前的导出，请选择一个新文件夹',
    remedy: 'exportSettings',
  },
  inUse: {
    en: 'another program is using it; close it there and try again',
    zh: '另一个程序正在使用它，请在该程序中关闭后重试',
  },
  inUseOrReadOnly: {
    en: 'it is open in another program, or it is read-only; close it there or choose another name',
    zh: '它已在另一个程序中打开，或者是只读的；请先关闭它，或换一个名称',
    remedy: 'exportSettings',
  },
  forbiddenCharacter: {
    en: 'Windows allows no {character} in a name',
    zh: 'Windows 不允许名称中含有 {character}',
    remedy: 'exportSettings',
  },
  forbiddenEnding: {
    en: 'Windows allows no dot or space at the end of a name',
    zh: 'Windows 不允许名称以句点或空格结尾',
    remedy: 'exportSettings',
  },
  deviceName: {
    en: 'Windows keeps the name {name} for a device',
    zh: 'Windows 将名称 {name} 保留给设备使用',
    remedy: 'exportSettings',
  },
  existsUnforced: {
    en: '{location} exists already; use --force to replace it.',
    window: '{location} exists already.',
    zh: '{location} 已存在。',
  },
  unknownFormat: {
    en: 'Cannot tell the format of {location}; end its name in {endings:choices}, or in / for a folder of {format}s.',
    zh: '无法判断 {location} 的格式；请让名称以 {endings:choices} 结尾，或以 / 结尾表示存放 {format} 的文件夹。',
    remedy: 'exportSettings',
  },
  optionIgnored: {
    en: '--{flag} does not apply to {kind}, and is ignored.',
    window: 'The option “{flag}” does not apply to {kind}, and is ignored.',
    zh: '选项“{flag}”不适用于 {kind}，已忽略。',
  },
  valueIgnored: {
    en: 'The value {value} of --{flag} does not apply to {kind}, and is ignored.',
    window: 'The value “{value}” of the option “{flag}” does not apply to {kind}, and is ignored.',
    zh: '选项“{flag}”的取值“{value}”不适用于 {kind}，已忽略。',
  },
});
