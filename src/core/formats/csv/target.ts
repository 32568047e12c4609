// Rows as CSV.
import { streamingWriter } from '../flat-writer';
import type { EncodeRows, WriteRows } from '../flat-writer';
import { encodeText } from '../text/encode-text';

export const encodeRows: EncodeRows = (table, { dialect, timeFormat }, task) =>
  encodeText(table, 'csv', { dialect, timeFormat }, task);

export const writeRows: WriteRows = streamingWriter(encodeRows);
