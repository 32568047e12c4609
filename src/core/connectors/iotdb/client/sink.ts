// Gathers rows into requests of bounded size, and sends them over several connections.
import { deviceKey, sliceRows, takeRows } from '../../../model/device-rows';
import { TidescopeError } from '../../../model/errors';
import { timeValue } from '../../../model/message';
import { say } from '../../../model/messages/iotdb';
import type { Task } from '../../../model/task';
import { isText } from '../../../model/types';
import { rowsWhere } from '../../../model/vector-ops';
import { Inserts } from './inserts';
import type { Ledger } from './ledger';
import { MAX_CONNECTIONS } from './parallel';
import { withColumns } from './placed-rows';
import type { PlacedRows } from './placed-rows';
import type { Server } from './server';
import { valuesByteLength } from './tablet';

/** Large enough to hide the round trip, and small enough for a server with little memory. */
const REQUEST_BYTES = 2 << 20;
/** The largest frame for a server that does not report its own. The default of versions 0.12 to 1.x is larger. */
const DEFAULT_FRAME_BYTES = 64 << 20;
/** About what a number takes once it has become text. */
const SPELLED_BYTES = 24;

interface Request {
  tablets: PlacedRows[];
  bytes: number;
  /** For each device, its latest time here. */
  latest: Map<string, bigint>;
}

const emptyRequest = (): Request => ({ tablets: [], bytes: 0, latest: new Map() });
function modelOf({ device }: PlacedRows): string {
  if (device.table) return 'table';
  return device.aligned ? 'aligned' : 'tree';
}

function bytesOf({ device, measurements, times, vectors }: PlacedRows): number {
  // A character takes up to three bytes; a table's tags are repeated in every row.
  const names = measurements.reduce((sum, { name }) => sum + 3 * name.length + 16, 3 * device.path.length + 64);
  const tags = device.table?.tags.reduce((sum, tag) => sum + 5 + 3 * (tag?.length ?? 0), 0) ?? 0;
  const spelled = measurements.filter(({ type, storedType }) => isText(storedType) && !isText(type)).length;
  return names + times.length * (8 + tags + spelled * SPELLED_BYTES) + valuesByteLength(vectors);
}

/** The times of each `write` must rise strictly. What becomes of the rows is entered in the ledger, and not thrown. */
export class TabletSink {
  private readonly frameBytes: number;
  private readonly flying = new Map<Promise<void>, Request>();
  private request = emptyRequest();

  constructor(
    private readonly server: Server,
    private readonly connections: number,
    private readonly ledger: Ledger,
    private readonly task: Task,
  ) {
    this.frameBytes = server.traits.maxFrameBytes || DEFAULT_FRAME_BYTES;
  }

  /**
   * Splits rows into tablets. In the tree model, columns without a value are left out. Before 0.13 a tablet cannot hold
   * nulls, so a column with nulls gets its own.
   */
  private tabletsOf(rows: PlacedRows): PlacedRows[] {
    if (rows.schema) return [rows];
    const filled = rows.vectors.flatMap(({ valid }, at) => (valid && !valid.includes(1) ? [] : [at]));
    const apart = this.server.isAtLeast(0, 13) ? [] : filled.filter((at) => rows.vectors[at].valid?.includes(0));
    const together = filled.filter((at) => !apart.includes(at));
    return [
      ...(together.length ? [withColumns(rows, together)] : []),
      ...apart.map((at) => takeRows(withColumns(rows, [at]), rowsWhere(rows.vectors[at].valid!))),
    ];
  }

  async write(rows: PlacedRows): Promise<void> {
    if (rows.times.length === 0) return;
    const key = deviceKey(rows.device);
    // The last value of a time must win, so rows that may repeat one wait for those before them.
    const mayRepeat = ({ latest }: Request): boolean => latest.has(key) && latest.get(key)! >= rows.times[0];
    if (mayRepeat(this.request)) await this.flush();
    await Promise.all([...this.flying].flatMap(([sent, request]) => (mayRepeat(request) ? [sent] : [])));
    for (const tablet of this.tabletsOf(rows)) await this.add(tablet, key);
  }

  private async add(tablet: PlacedRows, key: string): Promise<void> {
    const limit = Math.min(REQUEST_BYTES, this.frameBytes / 2);
    const [bytes, { length }] = [bytesOf(tablet), tablet.times];
    if (bytes > limit && length > 1) {
      const step = Math.ceil(length / Math.ceil(bytes / limit + 0.1));
      for (let start = 0; start < length; start += step)
        await this.add(sliceRows(tablet, start, Math.min(length, start + step)), key);
      return;
    }
    if (bytes > this.frameBytes)
      return this.ledger.enter(
        'refused',
        tablet,
        new TidescopeError(
          'limit',
          say.rowTooLarge({
            device: tablet.device.path,
            time: timeValue(tablet.times[0], this.server.traits.unit),
            limit: this.frameBytes,
            server: this.server.label,
          }),
        ),
      );
    const [first] = this.request.tablets;
    if (first && (this.request.bytes + bytes > limit || modelOf(first) !== modelOf(tablet))) await this.flush();
    const { tablets, latest } = this.request;
    const last = tablet.times[length - 1];
    tablets.push(tablet);
    if (!latest.has(key) || latest.get(key)! < last) latest.set(key, last);
    this.request.bytes += bytes;
  }

  private async flush(): Promise<void> {
    while (this.flying.size >= Math.min(this.connections, MAX_CONNECTIONS)) await Promise.race(this.flying.keys());
    const { request } = this;
    if (request.tablets.length === 0) return;
    this.request = emptyRequest();
    const sent: Promise<void> = this.send(request.tablets).finally(() => this.flying.delete(sent));
    this.flying.set(sent, request);
  }

  private async send(tablets: PlacedRows[]): Promise<void> {
    const { server, ledger, task } = this;
    const session = ledger.breakdown ? undefined : await server.take(task.signal).catch((error) => ledger.halt(error));
    if (!session) return tablets.forEach((tablet) => ledger.enter('refused', tablet));
    const stop = (): void => session.connection.close();
    task.signal.addEventListener('abort', stop);
    if (task.signal.aborted) stop();
    await new Inserts(server, session, ledger, task).send(tablets);
    task.signal.removeEventListener('abort', stop);
    server.giveBack(session);
  }

  /** Sends what is left, and waits for every answer. */
  async finish(): Promise<void> {
    await this.flush();
    await Promise.all(this.flying.keys());
  }

  /** What the server has been sent cannot be undone. This waits for the requests under way, so that counts are final. */
  async abort(): Promise<void> {
    await Promise.all(this.flying.keys());
  }
}
