// Inserts tablets, which are IoTDB's blocks of rows, and finds out exactly what became of each.
import { sliceRows } from '../../../model/device-rows';
import type { Task } from '../../../model/task';
import { TYPE_CODES } from '../../../model/types';
import type { DataType } from '../../../model/types';
import { withBackOff } from './back-off';
import { castVector } from './cast';
import type { Status } from './idl';
import type { Ledger } from './ledger';
import { deviceLevels, sqlLevel, sqlPath } from './names';
import { withColumns } from './placed-rows';
import type { PlacedRows } from './placed-rows';
import { deviceRequest, devicesRequest, tableRequest } from './requests';
import { tryListing } from './schema';
import type { Server } from './server';
import type { Session } from './session';
import { StatusError } from './status';

/** A table's device with this many rows is worth a call of its own, in which the server takes its rows as one run. */
const OWN_CALL_ROWS = 1000;
/** The server looks up all the devices of a call at once, in memory that its queries share. */
const TABLE_DEVICES_PER_CALL = 1000;

/** Groups the tablets that can go in one call. They are all of tables, all aligned, or all neither. */
function groupIntoCalls(server: Server, tablets: PlacedRows[]): PlacedRows[][] {
  // Before 1.0, a call for several tablets reports success for those that the user may not write.
  if (!tablets[0].schema) return server.isAtLeast(1) ? [tablets] : tablets.map((tablet) => [tablet]);
  const calls: PlacedRows[][] = [];
  const open = new Map<string, PlacedRows[]>();
  for (const tablet of tablets) {
    const key = JSON.stringify([tablet.schema!.name, ...tablet.measurements.map(({ storedName }) => storedName)]);
    const call = open.get(key);
    if (tablet.times.length >= OWN_CALL_ROWS) calls.push([tablet]);
    else if (call && call.length < TABLE_DEVICES_PER_CALL) call.push(tablet);
    else calls.push(open.set(key, [tablet]).get(key)!);
  }
  return calls;
}

/** A user who may not read the schema learns a series' type only from the server's complaint. */
function withTypeNamedIn({ message }: StatusError, tablet: PlacedRows): PlacedRows | undefined {
  const storedType = /(?:registered|metadata tree) type (\w+)/.exec(message)?.[1] as DataType | undefined;
  const [column, ...others] = tablet.measurements;
  if (!storedType || others.length || !Object.hasOwn(TYPE_CODES, storedType)) return undefined;
  if (castVector(tablet.vectors[0], column.type, storedType).misfits) return undefined;
  return { ...tablet, measurements: [{ ...column, storedType }] };
}

/** Writing a tablet twice does no harm, so whatever fails is sent again in smaller parts until the cause is isolated. */
export class Inserts {
  constructor(
    private readonly server: Server,
    private readonly session: Session,
    private readonly ledger: Ledger,
    private readonly task: Task,
  ) {}

  /** 0.10 answers with a list of statuses, and later versions with one. */
  private async call(tablets: PlacedRows[]): Promise<Status[]> {
    const { server } = this;
    const { connection, id: session } = this.session;
    const [first] = tablets;
    if (!first.schema && tablets.length > 1)
      return [await connection.call('insertTablets', { request: { ...devicesRequest(server, tablets), session } })];
    const request = { ...(first.schema ? tableRequest(tablets) : deviceRequest(server, first)), session };
    if (server.isAtLeast(0, 11)) return [await connection.call('insertTablet', { request })];
    return (await connection.call('insertTablet:0.10', { request })).statuses ?? [{}];
  }

  /** Gives the server's refusal, if there is one. Any other failure is thrown. */
  private async insert(tablets: PlacedRows[]): Promise<StatusError | undefined> {
    const attempt = async (): Promise<void> => {
      for (const status of await this.call(tablets)) this.session.check(status);
    };
    try {
      // A call for several tablets is not repeated, because its size may be what the server has no memory for.
      await (tablets.length > 1 ? attempt() : withBackOff(this.server.label, this.task, attempt));
      return undefined;
    } catch (error) {
      if (error instanceof StatusError && error.meaning !== 'login') return error;
      throw error;
    }
  }

  /**
   * Creates a device's series, for a server that does not do so itself. Refusals are ignored: the series may exist
   * already, and the insert reports any real fault.
   */
  private async createSeries({ device, measurements }: PlacedRows): Promise<void> {
    const { server, task } = this;
    const levels = deviceLevels(server, device.path);
    const path = sqlPath(server, levels);
    const columns = measurements.map(({ storedName, storedType }) => [sqlLevel(server, storedName), storedType]);
    const statements = columns.map(([name, type]) =>
      device.aligned
        ? `create aligned timeseries ${path}(${name} ${type})`
        : `create timeseries ${path}.${name} with datatype=${type}, encoding=PLAIN`,
    );
    for (const sql of [`set storage group to ${sqlPath(server, levels.slice(0, 2))}`, ...statements])
      await tryListing(server, sql, task);
  }

  /** The tablet to try again, where the server lacks its series, or has them with another alignment or type. */
  private async mend(tablet: PlacedRows, failure: StatusError): Promise<PlacedRows | undefined> {
    const { device, schema } = tablet;
    if (schema) return undefined;
    if (/ is (not )?aligned| are (not )?aligned/.test(failure.message))
      return { ...tablet, device: { ...device, aligned: !device.aligned } };
    if (failure.meaning !== 'no-schema' && !/does not exist|is not set/.test(failure.message))
      return withTypeNamedIn(failure, tablet);
    await this.createSeries(tablet);
    return tablet;
  }

  /** Writes the rows that are young enough for the TTL, and gives the first of them. The server alone knows which. */
  private async insertUnexpired(tablet: PlacedRows): Promise<number | StatusError> {
    let [low, high] = [1, tablet.times.length];
    // The last row goes first, since often all rows are too old.
    for (let start = high - 1; low < high; start = (low + high) >> 1) {
      const failure = await this.insert([sliceRows(tablet, start, high)]);
      if (!failure) high = start;
      else if (failure.meaning === 'expired') low = start + 1;
      else return failure;
    }
    return high;
  }

  /** Enters the tablet in the ledger, or else gives the parts to send in its place. */
  private async settle(original: PlacedRows): Promise<PlacedRows[]> {
    let tablet = original;
    let failure = await this.insert([tablet]);
    const mended = failure && (await this.mend(tablet, failure));
    if (mended) {
      tablet = mended;
      failure = await this.insert([tablet]);
    }
    const outcome = failure?.meaning === 'expired' ? await this.insertUnexpired(tablet) : (failure ?? 0);
    if (typeof outcome === 'number') {
      this.ledger.enter('expired', sliceRows(tablet, 0, outcome));
      this.ledger.enter('written', sliceRows(tablet, outcome, tablet.times.length));
      return [];
    }
    // A server stores the columns that it can, even though it reports a failure.
    if (tablet.measurements.length > 1) return tablet.measurements.map((_, at) => withColumns(tablet, [at]));
    this.ledger.enter('refused', tablet, outcome);
    return [];
  }

  /** Enters every tablet in the ledger, whatever happens. */
  async send(tablets: PlacedRows[]): Promise<void> {
    const unsent = groupIntoCalls(this.server, tablets).reverse();
    let unsettled: PlacedRows[] = [];
    try {
      while (unsent.length) {
        unsettled = unsent.pop()!.toReversed();
        // A reply does not say reliably which of several tablets failed.
        if (unsettled.length > 1 && !(await this.insert(unsettled.toReversed())))
          for (const tablet of unsettled.splice(0)) this.ledger.enter('written', tablet);
        while (unsettled.length) unsettled.splice(-1, 1, ...(await this.settle(unsettled.at(-1)!)));
      }
    } catch (error) {
      this.ledger.halt(error);
      for (const tablet of unsettled) this.ledger.enter('doubtful', tablet);
      for (const tablet of unsent.flat()) this.ledger.enter('refused', tablet);
    }
  }
}
