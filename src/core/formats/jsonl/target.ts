// Rows as JSON Lines.
import { streamingWriter } from '../flat-writer';
import type { EncodeRows, WriteRows } from '../flat-writer';
import { encodeText } from '../text/encode-text';

export const encodeRows: EncodeRows = (table, { location, timeFormat }, task) =>
  encodeText(table, 'jsonl', { location, timeFormat }, task);

export const writeRows: WriteRows = streamingWriter(encodeRows);
