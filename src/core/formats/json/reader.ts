// JSON records as rows.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/csv';
import { openCsv } from '../csv/reader';
import type { OpenReader } from '../flat-reader';
import { withConvertedFiles } from '../text/converted';
import type { Conversion } from '../text/converted';
import { withTextStreams } from '../text/text-file';
import { Keys } from './csv-rows';
import { continuationOf, recordsAsCsv } from './records';

export const openReader: OpenReader = (storage, locations, ref, task) =>
  withTextStreams(storage, locations, ref.flat?.encoding, task, (streams) => {
    const keys = new Keys();
    const conversions = streams.map((text): Conversion => {
      let nextLine: number | undefined;
      const onEnd = (line: number | undefined): void => {
        nextLine = line;
      };
      return {
        name: text.name,
        columnCount: () => keys.names.length,
        pieces: (lines) => recordsAsCsv(text, keys, lines, task, onEnd),
        continuation: () =>
          nextLine !== undefined && text.canSeek() ? continuationOf(text, keys, nextLine) : undefined,
      };
    });
    return withConvertedFiles(conversions, task, async (tables) => {
      if (keys.names.length === 0) throw new TidescopeError('corrupt', say.empty({ name: streams[0].name }));
      for (const stream of streams) await stream.close();
      const texts = tables.map((table) => ({ ...table, hasOnlyRows: true }));
      return openCsv(texts, { ...ref, flat: { ...ref.flat, separator: ',', dialect: 'rfc', headerRow: 1 } }, task);
    });
  });
