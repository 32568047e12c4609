// Rows as CSV, with tabs between the cells if the name ends in .tsv.
import { TidescopeError } from '../../model/errors';
import { matchExtension } from '../../model/kinds';
import { say } from '../../model/messages/containers';
import { streamingWriter } from '../flat-writer';
import type { EncodeRows, WriteRows } from '../flat-writer';
import { encodeText } from '../text/encode-text';

export const encodeRows: EncodeRows = (table, { location = '', dialect, timeFormat }, task) => {
  const hasTabs = matchExtension(location, ['tsv', 'tsv.gz']) !== undefined;
  if (hasTabs && dialect === 'iotdb') throw new TidescopeError('usage', say.dialectNeedsCommas());
  return encodeText(table, 'csv', { location, dialect, timeFormat, separator: hasTabs ? '\t' : ',' }, task);
};

export const writeRows: WriteRows = streamingWriter(encodeRows);
