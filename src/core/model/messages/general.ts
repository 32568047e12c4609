// Messages that every area may need.
import { defineMessages } from '../message';

export const general = defineMessages('general', {
  /** For text that is not ours to translate: a server's, a library's, or that of a format added by a third party. */
  verbatim: { en: '{text}', zh: '{text}' },
  cancelled: { en: 'Cancelled.', zh: '已取消。' },
  unexpected: { en: 'Unexpected fault in Tidescope: {reason}', zh: 'Tidescope 发生意外故障：{reason}' },
});
