/** The texts of formulas. They are part of `CATALOG`. */
export const FORMULA_CATALOG = {
  newFormula: ['New formula…', '新建公式…'],
  newFormulaTitle: ['New formula', '新建公式'],
  editFormula: ['Edit or rename…', '编辑或重命名…'],
  editFormulaTitle: ['Edit the formula {name}', '编辑公式 {name}'],
  removeFormula: ['Remove the formula', '移除公式'],
  formulaRemoved: ['The formula {name} was removed. Back restores it.', '已移除公式 {name}。可用“后退”恢复。'],
  formulaNeedsSeries: [
    'Formulas are made of series, and this tab has none. Compute a column in SQL instead.',
    '公式由序列构成，而此标签页没有序列。请改用 SQL 计算新列。',
  ],
  formulaName: ['Name', '名称'],
  formulaDevice: ['Belongs to', '所属设备'],
  formulaExpression: ['Expression', '表达式'],
  formulaExample: ['such as flow * 60 / speed', '例如 flow * 60 / speed'],
  formulaNaming: [
    "SQL's operators and functions work. Series of other devices go by their whole paths.",
    '可使用 SQL 的运算符和函数。本设备的序列直接写名称，其他序列写完整路径。',
  ],
  formulaMatching: [
    'Unequal times are matched by the last known value: there is a point at every time of any of the series, and each of the others counts with its last value up to then. The zoom and the time range change no value.',
    '时间不一致时按最近已知值匹配：任一序列有数据的时刻都会得到一个点，其他序列取截至该时刻的最后一个值。缩放和时间范围不会改变任何值。',
  ],
  formulaFetchesHistory: [
    'A formula that uses one of these functions, or another formula, fetches all the points of its series from the server, whatever the time range.',
    '用到这些函数或其他公式的公式，会从服务器获取其序列的全部数据点，与时间范围无关。',
  ],
  formulaGives: ['Gives {type} values.', '结果类型为 {type}。'],
  formulaKind: ['formula', '公式'],
  addFormula: ['Add', '添加'],
  seriesFunctions: ['Functions of a series', '序列函数'],
  rateName: ['Rate of change', '变化率'],
  rateHint: [
    "The change since the point before, per second. rate(x, '1h') is per hour.",
    "相对前一个点的每秒变化量。rate(x, '1h') 为每小时。",
  ],
  movingMeanName: ['Moving mean', '移动平均'],
  movingMeanHint: [
    'The mean of the points in the length of time that ends at each point.',
    '截至每个点的一段时长内各点的平均值。',
  ],
  integralName: ['Running integral', '累计积分'],
  integralHint: [
    "The area since the series' first point, by trapezoids, in value × seconds. integral(x, '1h') is in value × hours.",
    "自序列第一个点起的面积（梯形法），单位为 值 × 秒。integral(x, '1h') 为 值 × 小时。",
  ],
  increaseName: ['Counter increase', '计数器增量'],
  increaseHint: [
    'What a counter has gained since the point before. A fall counts as a reset to zero.',
    '计数器相对前一个点的增量。数值下降视为清零重计。',
  ],
  runningSumName: ['Running sum', '累计求和'],
  runningSumHint: [
    "The sum of the values since the series' first point, as in running_sum(increase(x)).",
    '自序列第一个点起各值之和，如 running_sum(increase(x))。',
  ],
} as const satisfies Record<string, readonly [string, string]>;
