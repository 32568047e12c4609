// Files that have the same columns, and what is known of them: at first what their first rows suggest, and after they
// have been read through, their types, their devices and their repeated hours.
import type { FileBatch, FlatReader } from '../../formats/flat-reader';
import { rowMessages } from '../../model/messages/rows';
import { defaultDeviceOf } from '../../model/paths';
import type { SourceRef } from '../../model/selection';
import { untilSettled } from '../../model/series-sink';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { guessTimeUnit } from '../../model/time';
import type { Clock, TimeUnit } from '../../model/time';
import { localZoneOf, zonesOf } from '../../model/time-zone';
import { isNull } from '../../model/vector';
import type { Batch, VectorOf } from '../../model/vector';
import { rowsWhere, takeBatch } from '../../model/vector-ops';
import { nameOf, stemOf } from '../../storage/locations';
import { extentOfTimes } from '../../table/frame-store';
import { Census, takeCensus } from '../../table/rows/census';
import { deviceRuleOf, RowGrouper } from '../../table/rows/devices';
import type { Grouping } from '../../table/rows/devices';
import { readWithProgress } from '../../table/rows/saved-rows';
import { hasRepeatedHour, RepeatedHours, repeatLookup } from './clock-changes';
import type { Shift } from './clock-changes';
import { collectEvidence, Evidence } from './evidence';
import { folderColumns, withFileColumns } from './file-columns';
import type { FileColumn, FileRows } from './file-columns';
import type { FlatFile } from './files';
import { partRows } from './part-rows';
import type { PartRows } from './part-rows';
import { declaredShape, openQuestion, withFileDevices, withFoundTags } from './shape';
import type { OpenQuestion, Shape } from './shape';

export class FlatPart {
  readonly defaultDevice: string;
  shape!: Shape;
  /** Absent until the files have been read through. */
  private shifts: Shift[] | undefined;
  private readonly partitions: FileColumn[];
  /** The reader's fields and unit when the shape was guessed. */
  private guessedFrom = '';

  /** `task` lasts as long as the source, and hears its notices. */
  constructor(
    readonly reader: FlatReader,
    readonly files: readonly FlatFile[],
    private readonly ref: SourceRef,
    private readonly task: Task,
  ) {
    this.defaultDevice = defaultDeviceOf(nameOf(files[0].location));
    this.partitions = folderColumns(files, reader.fields);
    this.guessShape();
  }

  get isSettled(): boolean {
    return this.shifts !== undefined;
  }

  /** Set if the rows make a table. */
  get tableName(): string | undefined {
    return this.reader.tableName ?? (this.shape.tags.length ? stemOf(this.files[0].location) : undefined);
  }

  /** The unit of the times, unless it has to be guessed from their size. */
  get recordedUnit(): TimeUnit | undefined {
    return this.countsSeconds ? 'ms' : this.statedUnit;
  }

  private get statedUnit(): TimeUnit | undefined {
    return this.ref.timeUnit ?? this.reader.unit ?? this.reader.fields[this.shape.time]?.unit;
  }

  private get countsSeconds(): boolean {
    const isDate = this.reader.fields[this.shape.time]?.type === 'DATE';
    return Boolean(this.ref.flat?.inSeconds) && this.statedUnit === undefined && !isDate;
  }

  get clock(): Clock {
    const times = this.reader.sample.vectors[this.shape.time];
    const extent = times?.kind === 'i64' ? extentOfTimes(times) : undefined;
    const unit = this.recordedUnit ?? guessTimeUnit(extent && extent.from <= extent.to ? extent : undefined);
    if (this.reader.isElapsed) return { unit, zone: 'UTC', isElapsed: true };
    return { unit, ...zonesOf(this.ref) };
  }

  /** The clock whose changes repeat an hour of the file's times. */
  private get writersClock(): Clock {
    const { clock } = this;
    return { ...clock, zone: this.reader.zone ?? localZoneOf(clock) };
  }

  /** The columns as they were saved, then those of the folders, then the one that names the file. */
  columns(): FileRows {
    const fileColumn = this.shape?.fileColumn;
    return withFileColumns(this.reader, [...this.partitions, ...(fileColumn ? [fileColumn] : [])]);
  }

  /** The rows as they are known now. The shape must have a time. */
  rows(shifts = this.shifts): PartRows {
    const { reader, shape, clock, writersClock, countsSeconds, defaultDevice, task } = this;
    const device = this.ref.device ?? (reader.hasBareNames ? defaultDevice : undefined);
    const names = { name: this.tableName, device, defaultDevice };
    return partRows({
      reader,
      rows: this.columns(),
      shape,
      clock,
      writersClock,
      countsSeconds,
      ...names,
      shifts,
      task,
    });
  }

  grouperOf({ fields, name }: PartRows): RowGrouper {
    return new RowGrouper(fields, deviceRuleOf(fields, name, this.ref.device ?? this.defaultDevice));
  }

  question(): OpenQuestion {
    const { fields, sample } = this.columns();
    const keys = [...(this.reader.keyColumns ?? []), ...this.partitions.map((_, at) => this.reader.fields.length + at)];
    return openQuestion(this.shape, fields, sample, keys);
  }

  /** Whether each file may turn out to be a device of its own. It cannot where its columns name their devices. */
  get mayHaveFileDevices(): boolean {
    const { isOpen, device, tags } = this.shape;
    if (!isOpen || this.files.length < 2 || this.ref.device !== undefined) return false;
    const namesDevices = this.rows().fields.some(({ series }) => series && series.device !== this.defaultDevice);
    return device !== undefined || tags.length > 0 || !namesDevices;
  }

  private describeReader(): string {
    return JSON.stringify([this.reader.fields, this.reader.unit]);
  }

  /** Whether the reader has learned better types since the shape was guessed. */
  get isOutdated(): boolean {
    return this.guessedFrom !== this.describeReader();
  }

  private guessShape(): void {
    this.guessedFrom = this.describeReader();
    this.shape = declaredShape(this.reader, withFileColumns(this.reader, this.partitions).fields, this.ref);
    if (!this.shape.isOpen) return;
    const question = this.question();
    if (question.candidates.length === 0) return;
    const { sample, timeColumn } = this.rows();
    const times = sample.vectors[timeColumn] as VectorOf<'i64'>;
    // The hour that the clocks repeat is no sign of a second device.
    const shownAgainAfter = repeatLookup(this.writersClock);
    const isTelling = (row: number): boolean => !isNull(times, row) && !shownAgainAfter(times.values[row]);
    const rows = rowsWhere(new Uint8Array(sample.length).map((_, row) => Number(isTelling(row))));
    const vectors = [timeColumn, ...question.columns].map((column) => sample.vectors[column]);
    const batch = takeBatch({ length: sample.length, vectors }, rows);
    this.shape = withFoundTags(
      this.shape,
      new Evidence(batch, question.columns, new Int32Array(rows.length)),
      question,
    );
  }

  private count(shifts: Shift[], countsValues: boolean, task: Task, hours?: RepeatedHours): Promise<Census> {
    const rows = this.rows(shifts);
    const census = new Census(rows, this.grouperOf(rows), countsValues);
    return takeCensus<FileBatch>(census, task, ({ vectors, length, startRow, hasLocalTimes }) => {
      const labels = vectors.slice(1, 1 + census.grouper.rule.labelColumns.length);
      const groupRows = (): Grouping => census.grouper.group(labels, length);
      if (hasLocalTimes)
        hours?.add(vectors[0] as VectorOf<'i64'>, startRow, groupRows, (group) => census.groups.get(group)?.last);
    });
  }

  /** Takes a census under the present shape, and again if some rows prove to be in a repeated hour. */
  private async survey(countsValues: boolean, task: Task): Promise<{ census: Census; shifts: Shift[] }> {
    const hours = new RepeatedHours(this.writersClock);
    const census = await this.count([], countsValues, task, hours);
    const shifts = hours.finish();
    return { census: shifts.length ? await this.count(shifts, countsValues, task) : census, shifts };
  }

  /** The shape under which the fewest times repeat. */
  private async findDevices(census: Census, shifts: Shift[], task: Task): Promise<Shape> {
    const question = this.question();
    const { mayHaveFileDevices } = this;
    if (!census.mayRepeat || (question.candidates.length === 0 && !mayHaveFileDevices)) return this.shape;
    const rows = this.rows(shifts);
    const batches = readWithProgress(rows, [rows.timeColumn, ...question.columns], task);
    const evidence = await collectEvidence(batches, question.columns, census.rowCount, census.doubtfulTimes);
    const shape = withFoundTags(this.shape, evidence, question);
    if (!mayHaveFileDevices) return shape;
    const partitions = new Map(this.partitions.map((column, at) => [this.reader.fields.length + at, column]));
    return withFileDevices(shape, evidence, question.readings, { files: this.files, fields: rows.fields, partitions });
  }

  /** Reads the files through. Most need one pass; those whose times repeat need up to three. */
  async takeCensus(countsValues: boolean, task: Task): Promise<Census> {
    if (this.shifts) return this.count(this.shifts, countsValues, task);
    let found = await untilSettled(() => {
      this.guessShape();
      return this.survey(countsValues, task);
    });
    const shape = await this.findDevices(found.census, found.shifts, task);
    if (shape !== this.shape) {
      this.shape = shape;
      found = await this.survey(countsValues, task);
    }
    this.shifts = found.shifts;
    this.tellOfDevices();
    return found.census;
  }

  /**
   * This part with the rows that a grown reader has gained, and its census. Undefined if the new rows could change what
   * was decided about the old ones: which columns name devices, or which rows lie in a repeated hour.
   */
  async continuedBy(
    reader: FlatReader,
    before: Census,
    task: Task,
  ): Promise<{ part: FlatPart; census: Census } | undefined> {
    const part = new FlatPart(reader, this.files, this.ref, task);
    part.shape = this.shape;
    part.shifts = this.shifts;
    const rows = part.rows();
    const census = before.continuedBy(rows);
    const shownAgainAfter = repeatLookup(this.writersClock);
    const endsInRepeatedHour = [...before.groups.values()].some(
      ({ last }) => last !== undefined && shownAgainAfter(last),
    );
    for await (const batch of rows.read({ columns: census.columns, startRow: before.rowCount }, task)) {
      const times = batch.vectors[0] as VectorOf<'i64'>;
      if (batch.hasLocalTimes && (endsInRepeatedHour || hasRepeatedHour(times, shownAgainAfter))) return undefined;
      census.add(batch);
    }
    const isAlike = census.mayRepeat === before.mayRepeat && census.timelessRows === before.timelessRows;
    return isAlike ? { part, census } : undefined;
  }

  /** A census of the first rows alone. */
  sampleCensus(): Census {
    const rows = this.rows();
    const census = new Census(rows, this.grouperOf(rows), false);
    const sample: Batch = { ...rows.sample, vectors: census.columns.map((column) => rows.sample.vectors[column]) };
    if (sample.length) census.add({ ...sample, startRow: 0 });
    return census;
  }

  tellOfDevices(): void {
    const { tags, tagsGuessed, fileColumn } = this.shape;
    const { fields } = this.columns();
    const names = tags.map((column) => fields[column].name);
    if (tagsGuessed) this.task.notify(createNotice('info', 'table', rowMessages.tagsFound({ tags: names })));
    if (fileColumn) this.task.notify(createNotice('info', 'general', rowMessages.filesAreDevices()));
  }
}
