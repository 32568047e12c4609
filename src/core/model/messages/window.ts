// Errors that arise in the window itself, and so never reach the command line.
import { defineMessages } from '../message';

export const say = defineMessages('window', {
  engineStopped: { en: 'The engine stopped before it could answer.', zh: '引擎在完成之前意外停止。' },
  extentUnknown: {
    en: 'The first and last time of the data are not known here, so "{text}" cannot be worked out.',
    zh: '此处无法得知数据的起止时间，因此无法计算“{text}”。',
  },
  exportCrashed: {
    en: 'The engine stopped in mid-export. A file target was not written; a server may hold some of the rows.',
    zh: '引擎在导出途中停止。目标文件未写入；若目标是服务器，可能已写入部分数据。',
  },
});
