/** The texts of workspace files. They are part of `CATALOG`. */
export const WORKSPACE_CATALOG = {
  workspaceFiles: ['Workspaces', '工作区'],
  openWorkspace: ['Open workspace…', '打开工作区…'],
  saveWorkspace: ['Save workspace…', '保存工作区…'],
  workspaceSaved: ['The workspace was saved as {name}.', '工作区已保存为 {name}。'],
  workspaceServersTitle: ['Contact these servers?', '连接这些服务器？'],
  workspaceServers: [
    '{name} reads data from other machines. None has been contacted yet. Each would get your login, if you have one for it. No saved query will be run.',
    '{name} 需要从其他机器读取数据，目前尚未连接任何一台。连接时会发送你对应的登录信息（如有）。已保存的查询不会执行。',
  ],
  workspaceConnect: ['Connect and open', '连接并打开'],
  workspaceWithoutServers: ['Open the other tabs only', '只打开其余标签页'],
  applyLayout: ['Apply a layout from a workspace or tab…', '应用工作区或标签页的布局…'],
  applyLayoutTitle: ['Apply a layout to {name}', '将布局应用到 {name}'],
  layoutOf: ['Layout of', '布局来源'],
  layoutInFile: ['{name} in {file}', '{file} 中的 {name}'],
  layoutFromFile: ['From a workspace…', '从工作区…'],
  layoutHint: [
    'A new tab shows this source with the other’s ticks, formulas, columns, filters and chart. Its time range, zoom and series from other tabs are left out.',
    '新标签页将以另一方的勾选、公式、列、筛选和图表显示此数据源，不包括其时间范围、缩放和来自其他标签页的序列。',
  ],
  layoutNone: ['No other tab is open. Choose a workspace file.', '没有其他已打开的标签页，请选择工作区文件。'],
  layoutLacksSeries: [
    '{name} lacks {n} of the series that the layout names: {names}',
    '{name} 缺少布局中的 {n} 条序列：{names}',
  ],
} as const satisfies Record<string, readonly [string, string]>;
