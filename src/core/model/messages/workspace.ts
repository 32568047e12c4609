// Workspace files, which only the window reads and writes.
import { defineMessages } from '../message';

export const say = defineMessages('workspace', {
  notRead: { en: 'The workspace {file} cannot be read: {reason}', zh: '无法读取工作区 {file}：{reason}' },
  notWritten: { en: 'The workspace was not saved to {file}: {reason}', zh: '工作区未能保存到 {file}：{reason}' },
  notLocal: {
    en: 'A workspace must be a file on this machine, and {file} is an address.',
    zh: '工作区必须是本机上的文件，而 {file} 是一个地址。',
  },
  tooLarge: {
    en: '{file} is too large for a workspace, which has at most {megabytes} MB.',
    zh: '{file} 过大，工作区最多为 {megabytes} MB。',
  },
  notJson: { en: '{file} is not a workspace, or is cut short: {reason}', zh: '{file} 不是工作区或不完整：{reason}' },
  otherFormat: { en: '{file} is not a workspace of Tidescope.', zh: '{file} 不是 Tidescope 的工作区。' },
  newer: {
    en: '{file} is a workspace of version {version}, which needs a newer Tidescope.',
    zh: '{file} 是版本 {version} 的工作区，需要更新的 Tidescope。',
  },
  damaged: { en: 'The workspace {file} is damaged at {place}.', zh: '工作区 {file} 的 {place} 处已损坏。' },
  exists: {
    en: '{file} exists already. To replace it, choose it by its whole name.',
    zh: '{file} 已存在。如需替换，请按完整名称选择它。',
  },
});
