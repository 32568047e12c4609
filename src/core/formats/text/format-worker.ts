// A thread that turns frames into text.
import { once } from 'node:events';
import { createRowFormatter } from './row-format';
import { toErrorRecord } from '../../model/errors';
import type { Frame } from '../../model/frame';
import { serveJobs } from '../../threads/pool';
import type { FormatJob, FormatReply } from './encode-text';

serveJobs<FormatJob>(async (job, port) => {
  const formatter = createRowFormatter(...job);
  port.on('message', (frame: Frame) => {
    try {
      const bytes = formatter.format(frame);
      const reply: FormatReply = { rows: frame.length, bytes, spare: frame.buffer };
      port.postMessage(reply, [bytes.buffer as ArrayBuffer, frame.buffer]);
    } catch (error) {
      port.postMessage({ error: toErrorRecord(error) } satisfies FormatReply);
    }
  });
  await once(port, 'close');
});
