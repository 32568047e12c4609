// A worker thread that parses the blocks it is sent, in order, until its port is closed.
import { once } from 'node:events';
import { serveJobs } from '../../threads/pool';
import { parseBlock } from './parse-block';
import type { BlockPlan } from './plan';

export interface BlockJob {
  bytes: Uint8Array;
  /** Absent while it is the same as for the last block. */
  plan?: BlockPlan;
}

serveJobs<null>(async (_, port) => {
  let plan: BlockPlan;
  port.on('message', (job: BlockJob) => {
    plan = job.plan ?? plan;
    const block = parseBlock(job.bytes, plan);
    port.postMessage(block, [block.arena, block.bytes.buffer as ArrayBuffer]);
  });
  await once(port, 'close');
});
