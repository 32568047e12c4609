// Messages that every area may need.
import { defineMessages } from '../message';

export const general = defineMessages('general', {
  /** For text that is not ours to translate: a server's, a library's, or that of a format added by a third party. */
  verbatim: { en: '{text}', zh: '{text}' },
  cancelled: { en: 'Cancelled.', zh: '已取消。' },
  unexpected: { en: 'Unexpected fault in Tidescope: {reason}', zh: 'Tidescope 发生意外故障：{reason}' },
  codecNotLoaded: {
    en: 'Cannot load {module}, the module for this kind of compression, on {platform}: {reason}. The fault is in this installation of Tidescope, not in the data.',
    zh: '无法在 {platform} 上加载处理这种压缩方式的模块 {module}：{reason}。问题出在 Tidescope 的安装，与数据无关。',
  },

  // A file that cannot be used, and the reasons that any storage may give
  cannotOpen: { en: 'Cannot open {location}: {reason}.', zh: '无法打开 {location}：{reason}。' },
  cannotRead: { en: 'Cannot read {location}: {reason}.', zh: '无法读取 {location}：{reason}。' },
  cannotWrite: { en: 'Cannot write {location}: {reason}.', zh: '无法写入 {location}：{reason}。' },
  cannotWriteTo: { en: 'Cannot write to {location}: {reason}.', zh: '无法写入文件夹 {location}：{reason}。' },
  cannotWriteTemporary: {
    en: 'Cannot write the temporary file {location}: {reason}.',
    zh: '无法写入临时文件 {location}：{reason}。',
  },
  cannotList: { en: 'Cannot list {location}: {reason}.', zh: '无法列出 {location} 的内容：{reason}。' },
  cannotRemove: { en: 'Cannot remove {location}: {reason}.', zh: '无法删除 {location}：{reason}。' },
  noSuchFile: { en: 'there is no such file or folder', zh: '文件或文件夹不存在' },
  pathThroughFile: { en: 'part of its path is not a folder', zh: '路径中有一部分不是文件夹' },
  isFolder: { en: 'it is a folder', zh: '它是文件夹' },
  isNotFolder: { en: 'it is not a folder', zh: '它不是文件夹' },
  existsAlready: { en: 'it exists already', zh: '它已存在' },
  denied: { en: 'permission is denied', zh: '没有权限' },
  readOnlyDisk: { en: 'the disk is read-only', zh: '磁盘是只读的' },
  diskFull: { en: 'the disk is full', zh: '磁盘已满' },
  quotaUsed: { en: 'the disk quota is used up', zh: '磁盘配额已用完' },
  tooLargeForDisk: { en: 'the file is larger than this disk allows', zh: '文件大小超出了此磁盘的限制' },
  isEncrypted: { en: 'it is encrypted', zh: '它已加密' },

  // Servers
  cannotReach: { en: 'Cannot reach {server}: {reason}.', zh: '无法连接 {server}：{reason}。', remedy: 'connection' },
  nothingListens: { en: 'nothing listens there', zh: '该端口上没有服务在监听' },
  noAnswer: { en: 'no answer within {seconds} s', zh: '{seconds} 秒内没有响应' },
  loginRefused: {
    en: '{server} refused the login of {user}: check the user name and password.',
    zh: '{server} 拒绝了用户 {user} 的登录，请检查用户名和密码。',
    remedy: 'password',
  },

  // Joining others
  clauses: { en: '{parts:clauses}', zh: '{parts:clauses}' },
  sentences: { en: '{parts:sentences}', zh: '{parts:sentences}' },
  aboutFile: { en: '{location}: {remark}.', zh: '{location}：{remark}。' },

  // Times
  notATime: {
    en: '"{text}" is not a time; give an integer or a date like 2024-01-31 08:00:00.',
    zh: '“{text}”不是时间，请输入整数或形如 2024-01-31 08:00:00 的日期。',
  },
  notADuration: {
    en: '"{text}" is not a time; give an integer in {unit} or a duration like 00:01:30.5 or 2d 08:00.',
    zh: '“{text}”不是时间，请输入以 {unit} 为单位的整数，或形如 00:01:30.5、2d 08:00 的时长。',
  },
  timeTooLarge: {
    en: '"{text}" is beyond what a 64-bit time in {unit} can hold.',
    zh: '“{text}”超出了以 {unit} 为单位的 64 位时间的范围。',
  },
  notAZone: {
    en: '"{zone}" is not a time zone; use a name like Europe/Berlin or an offset like +08:00.',
    zh: '“{zone}”不是时区，请输入名称（如 Asia/Shanghai）或偏移量（如 +08:00）。',
    remedy: 'timeZone',
  },

  // Threads
  workerFailed: { en: 'A worker thread failed: {reason}', zh: '工作线程出错：{reason}' },
  workerOutOfMemory: { en: 'A worker thread ran out of memory.', zh: '工作线程内存不足。' },
  workerExited: {
    en: 'A worker thread stopped in mid-work, with exit code {exitCode}.',
    zh: '工作线程中途退出，退出码为 {exitCode}。',
  },
  threadHungUp: { en: 'A thread hung up before the end of its work.', zh: '某个线程在完成工作之前断开了连接。' },
});
