// What is said of formulas.
import { defineMessages } from '../message';

export const formulaMessages = defineMessages('formulas', {
  leftOut: {
    en: 'The formula {name} is left out of {title}. {cause}',
    zh: '{title} 中略去了公式 {name}。{cause}',
  },
  notExported: {
    en: 'Nothing was exported, because the formula {name} cannot be computed; mend it or untick it. {cause}',
    zh: '未导出任何数据，因为公式 {name} 无法计算；请修正或取消勾选。{cause}',
  },
  otherFails: {
    en: 'It uses the formula {name}, which cannot be computed. {cause}',
    zh: '它用到的公式 {name} 无法计算。{cause}',
  },
  needsSeries: {
    en: 'Formulas are made of series, and these rows are a plain table. Compute a column in SQL instead.',
    zh: '公式由序列构成，而这些行只是普通表。请改用 SQL 计算新列。',
  },
  noDevice: {
    en: 'There is no device {device}, which the formula belongs to.',
    zh: '公式所属的设备 {device} 不存在。',
  },
  noSeries: {
    en: 'There is no series {name} in {device}, and none with that path.',
    zh: '{device} 中没有序列 {name}，也没有以此为路径的序列。',
  },
  badName: {
    en: 'A formula is named with letters, digits and _, beginning with a letter, and not with a word of SQL; not "{name}".',
    zh: '公式名只能包含字母、数字和 _，以字母开头，且不能是 SQL 的关键字；不能是“{name}”。',
  },
  nameTaken: {
    en: '{owner} already has something called {name}; choose another name.',
    zh: '{owner} 中已有名为 {name} 的项，请换一个名称。',
  },
  otherType: {
    en: 'Another device of the table has a formula of this name that gives {type}, and a column has one type.',
    zh: '该表的另一设备有同名公式，其类型为 {type}，而一列只能有一种类型。',
  },
  circular: {
    en: 'The formula {name} uses itself, directly or through other formulas.',
    zh: '公式 {name} 直接或通过其他公式引用了自身。',
  },
  usesNoSeries: {
    en: 'The expression must use at least one series, which gives it its times.',
    zh: '表达式至少要用到一个序列，其时间即来自该序列。',
  },
  notOneExpression: {
    en: 'A formula is one expression over the values at one time; "{text}" has no place in it.',
    zh: '公式是针对同一时刻各值的单个表达式，其中不能出现“{text}”。',
  },
  notRepeatable: {
    en: '{text} gives another value each time, so the chart, the grid and an export would disagree.',
    zh: '{text} 每次的值都不同，会使图表、表格和导出结果不一致。',
  },
  unpaired: {
    en: 'This {text} has no partner.',
    zh: '这个 {text} 没有配对。',
  },
  noAggregates: {
    en: 'Aggregates such as avg and sum have no place in a formula. Use moving_mean or running_sum, or resample.',
    zh: '公式中不能使用 avg、sum 等聚合函数。请使用 moving_mean 或 running_sum，或进行重采样。',
  },
  wrongArguments: {
    en: 'Write it as {example}. A length of time is a whole number and one of ms, s, m, h, d or w.',
    zh: '请写成 {example}。时长为整数加 ms、s、m、h、d 或 w。',
  },
  tooManyCalls: {
    en: 'A formula may call functions of whole series {limit:count} times. Split it into several formulas.',
    zh: '一个公式最多可调用 {limit:count} 次针对整个序列的函数。请拆成多个公式。',
  },
  needsNumbers: {
    en: '{name} takes numbers or booleans, not {type}.',
    zh: '{name} 只接受数值或布尔值，不接受 {type}。',
  },
  wrongType: {
    en: 'A formula gives numbers, booleans or text, and this one gives {type}.',
    zh: '公式的结果只能是数值、布尔值或文本，而此公式的结果是 {type}。',
  },
  failsOnValue: {
    en: '{cause} Put try(…) around a part to have no value where it fails.',
    zh: '{cause} 用 try(…) 包住某一部分，可使其在出错处没有值。',
  },
  windowTooFull: {
    en: 'The window of moving_mean holds more than {limit:count} points. Choose a shorter one.',
    zh: 'moving_mean 的窗口内超过 {limit:count} 个点。请选择更短的窗口。',
  },
  repeats: {
    en: '{series} has several values for some times. The formula {name} uses the last of them, and stands in the last row of such a time.',
    zh: '{series} 在某些时刻有多个值。公式 {name} 使用其中最后一个，并显示在该时刻的最后一行。',
  },
  notAsSaved: {
    en: 'Rows as saved have no column for a formula, so they lack {names:and}. Choose the wide or the narrow form.',
    zh: '按原样显示的行没有公式列，因此不含 {names:and}。请选择宽表或窄表。',
  },
  notInOwnSql: {
    en: '{format} runs this SQL itself, and knows nothing of the formulas of this tab.',
    zh: '这条 SQL 由 {format} 自行执行，它看不到此标签页的公式。',
  },
  notInWholeCopy: {
    en: 'A copy of all databases holds only what the server stores. Untick the formulas first.',
    zh: '复制全部数据库时只包含服务器存储的内容。请先取消勾选公式。',
  },
  doneHere: {
    en: 'Formulas are computed on this computer, not on the cluster, and so is any SQL or export that has one ticked.',
    zh: '公式在本机而非集群上计算，勾选了公式的 SQL 和导出也在本机执行。',
  },
});
