import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { streamingWriter } from '../../src/core/formats/flat-writer';
import { groupBatches } from '../../src/core/model/frame';
import { createTask } from '../../src/core/model/task';
import { vectorOf } from '../../src/core/model/vector';

/** Writes three pieces to a file whose writes take a turn each. `log` tells what happened, in order. */
function writePieces({ failingWrite = -1, failingPiece = -1 }) {
  const log = [];
  async function* encodeRows() {
    for (const piece of [0, 1, 2]) {
      if (piece === failingPiece) throw new Error('no rows');
      log.push(`made ${piece}`);
      yield { rows: 1, bytes: Uint8Array.of(piece) };
    }
  }
  async function write([piece]) {
    await nextTurn();
    if (piece === failingWrite) throw new Error('disk full');
    log.push(`wrote ${piece}`);
  }
  const rows = streamingWriter(encodeRows)({}, {}, { create: async () => ({ write }) }, createTask());
  return { log, rows };
}

it('makes the next rows while it writes, but no further ahead', async () => {
  const { log, rows } = writePieces({});
  expect(await rows).toBe(3);
  expect(log).toEqual(['made 0', 'made 1', 'wrote 0', 'made 2', 'wrote 1', 'wrote 2']);
});

it.each([0, 1, 2])('fails if write %i does, and writes no more', async (failingWrite) => {
  const { log, rows } = writePieces({ failingWrite });
  await expect(rows).rejects.toThrow('disk full');
  expect(log.filter((step) => step.startsWith('wrote'))).toHaveLength(failingWrite);
});

it('leaves no write under way when the rows fail', async () => {
  const { log, rows } = writePieces({ failingPiece: 1 });
  await expect(rows).rejects.toThrow('no rows');
  expect(log).toEqual(['made 0', 'wrote 0']);
});

it('puts few long texts in one frame, and many short ones', async () => {
  async function groupSizes(text) {
    async function* batches() {
      for (let row = 0; row < 4; row++) yield { length: 1, vectors: [vectorOf('bytes', [text])] };
    }
    const sizes = [];
    for await (const group of groupBatches(batches(), 100)) sizes.push(group.length);
    return sizes;
  }
  expect(await groupSizes('short')).toEqual([4]);
  expect(await groupSizes('long'.repeat(1000))).toEqual([1, 1, 1, 1]);
});
