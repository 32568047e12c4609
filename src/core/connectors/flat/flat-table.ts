// The rows of a flat file as a table with roles, as they stand in the file.
import type { FlatReader } from '../../formats/flat-reader';
import { withSeries } from '../../table/roles';
import { findShape } from './shape';
import type { Shape } from './shape';
import { quoteLevel } from '../../model/paths';
import type { SourceRef } from '../../model/selection';
import type { ScanRequest, Table } from '../../model/table';
import type { Task } from '../../model/task';
import { guessTimeUnit, hull } from '../../model/time';
import type { Clock } from '../../model/time';
import { systemZone } from '../../model/time-zone';
import type { Field } from '../../model/types';
import { isNull } from '../../model/vector';
import type { Batch } from '../../model/vector';

/** Its fields and clock follow the reader's, which may learn better while the rows are read. */
export class FlatTable implements Table {
  readonly name: string | undefined;
  readonly shape: Shape;
  readonly defaultDevice: string;

  /** `stem` is the file's name without its extension. */
  constructor(
    readonly reader: FlatReader,
    private readonly ref: SourceRef,
    stem: string,
  ) {
    this.shape = findShape(reader, ref);
    this.name = this.shape.time < 0 ? undefined : (reader.tableName ?? (this.shape.tags.length ? stem : undefined));
    this.defaultDevice = `root.${quoteLevel(stem)}`;
  }

  get fields(): Field[] {
    const { time, device, tags } = this.shape;
    const fields = this.reader.fields.map((field, column): Field => {
      const role = column === time ? 'time' : column === device ? 'device' : tags.includes(column) ? 'tag' : undefined;
      return { ...field, role };
    });
    const isWide = time >= 0 && device === undefined && this.name === undefined;
    return isWide ? withSeries(fields, this.ref.device, this.defaultDevice) : fields;
  }

  get clock(): Clock {
    return { unit: this.recordedUnit ?? this.guessUnit(), zone: this.ref.timeZone ?? systemZone() };
  }

  get recordedUnit(): Clock['unit'] | undefined {
    return this.ref.timeUnit ?? this.reader.unit ?? this.reader.fields[this.shape.time]?.unit;
  }

  get rowEstimate(): number | undefined {
    return this.reader.rowEstimate;
  }

  async *scan({ columns }: ScanRequest, task: Task): AsyncGenerator<Batch> {
    yield* this.reader.batches({ columns }, task);
  }

  private guessUnit(): Clock['unit'] {
    const times = this.reader.sample.vectors[this.shape.time];
    if (times?.kind !== 'i64') return 'ms';
    return guessTimeUnit(
      hull(Array.from(times.values, (time, row) => (isNull(times, row) ? undefined : { from: time, to: time }))),
    );
  }
}
