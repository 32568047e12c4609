// Carries out a planned write, and reports what was and was not written.
import type { RefusedRows } from '../../../export/refused-rows';
import { isCancellation, TidescopeError, toErrorRecord, toMessage } from '../../../model/errors';
import type { ExportSummary } from '../../../model/export';
import type { Message } from '../../../model/message';
import { general } from '../../../model/messages/general';
import { say } from '../../../model/messages/iotdb';
import type { SeriesSink } from '../../../model/series-sink';
import { createNotice, throwIfCancelled } from '../../../model/task';
import type { Task } from '../../../model/task';
import { Ledger } from '../client/ledger';
import type { Server } from '../client/server';
import { TabletSink } from '../client/sink';
import type { Planner } from './planner';

export class Delivery {
  private readonly ledger: Ledger;
  private readonly tablets: TabletSink;
  /** Whether every row of the source has been entered in the ledger. */
  private isComplete = false;

  constructor(
    private readonly server: Server,
    private readonly planner: Planner,
    connections: number,
    private readonly refused: RefusedRows | undefined,
    private readonly task: Task,
  ) {
    this.ledger = new Ledger(server.traits.unit);
    this.tablets = new TabletSink(server, connections, this.ledger, task);
  }

  async open(): Promise<SeriesSink> {
    const { planner, ledger, tablets } = this;
    await planner.prepareServer();
    let duplicates = 0;
    return {
      write: async (rows) => {
        const screened = await planner.screen(rows, ledger);
        // The source may have changed since the survey.
        planner.requireAccepted(false);
        duplicates += screened.duplicates;
        for (const kept of screened.kept) await tablets.write(kept);
        await this.setAsideOrStop();
      },
      publish: async () => {
        await tablets.finish();
        this.isComplete = true;
        await this.setAsideOrStop();
        if (ledger.breakdown) throw ledger.breakdown;
        const { points, seriesCount: series, unwrittenPoints: unwritten } = ledger;
        return { format: 'iotdb', points, series, unwritten, duplicates };
      },
      abort: () => tablets.abort(),
    };
  }

  /** With a file for refused rows, no failure stops the reading, so that the file gets all that the server has not. */
  private async setAsideOrStop(): Promise<void> {
    const { ledger, refused } = this;
    throwIfCancelled(this.task);
    for (const rows of ledger.takeUnwritten()) await refused?.add(rows);
    const failure = ledger.breakdown ?? ledger.refusal;
    if (failure && !refused) throw failure;
  }

  /** Saves the refused rows. A failure to do so is only worded, so that it does not hide the counts. */
  private async saveRefused(): Promise<Message[]> {
    if (!this.refused || !this.isComplete || this.task.signal.aborted) return [];
    return this.refused.save({ unit: this.server.traits.unit, zone: 'UTC' }).catch((error) => [toMessage(error)]);
  }

  /** Adds the counts to the error that ends a write, and gives notice of what a finished one left out. */
  async conclude(writing: Promise<ExportSummary>): Promise<ExportSummary> {
    const { ledger, task } = this;
    const summary = await writing.catch(async (cause: unknown) => Promise.reject(await this.explain(cause)));
    const losses = [...(ledger.refusal ? [toMessage(ledger.refusal)] : []), ...ledger.losses()];
    for (const loss of losses) task.notify(createNotice('loss', 'general', loss));
    for (const saved of await this.saveRefused()) task.notify(createNotice('warning', 'general', saved));
    return summary;
  }

  private async explain(cause: unknown): Promise<unknown> {
    const { points, seriesCount: series } = this.ledger;
    const losses = this.ledger.losses();
    if (points === 0 && losses.length === 0) return cause;
    const ending = this.isComplete ? await this.saveRefused() : [say.laterRowsNotSent()];
    const parts = [say.written({ points, series }), ...losses, ...ending];
    if (isCancellation(cause)) {
      this.task.notify(createNotice('warning', 'general', general.sentences({ parts })));
      return cause;
    }
    const message = general.sentences({ parts: [toMessage(cause), ...parts] });
    return new TidescopeError(toErrorRecord(cause).code, message, { cause });
  }
}
