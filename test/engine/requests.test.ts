import { expect, it } from 'vitest';
import { serveEngine } from '../../src/core/engine/serve';
import { testEngine, viewOf } from '../support/engine';
import { fixture } from '../support/files';

const engine = testEngine();
const view = viewOf(fixture('tsfile/v4-2.4.0-example.tsfile'));

const answerTo = (method, request) =>
  new Promise((resolve) =>
    serveEngine(engine, {
      post: (message) => ('error' in message || 'reply' in message) && resolve(message),
      onMessage: (send) => send({ id: 1, method, request }),
    }),
  );

it('answers a request that fits its schema, whatever else it holds', async () => {
  expect(await answerTo('count', { view: { ...view, later: 1 } })).toEqual({ id: 1, reply: { rows: 6, exact: true } });
});

it.each([
  ['constructor', {}, 'no request constructor'],
  ['open', undefined, 'it is missing'],
  ['open', { source: { locations: 'sesame' } }, 'source.locations should be Array'],
  ['rows', { view, start: -1, count: 1, columns: [] }, 'start should be >=0'],
  ['locate', { view, time: 5 }, 'time should be bigint'],
  ['describe', { view: { ...view, selection: { form: 'tall' } } }, 'form should be ("wide" | "narrow" | "rows")'],
  ['export', { view, target: { location: 'a.tsfile', onRepeat: 'sesame' } }, 'target.onRepeat should be'],
])('refuses a malformed %s, and says where', async (method, request, words) => {
  const { error } = await answerTo(method, request);
  expect(error).toMatchObject({ code: 'usage', message: expect.stringContaining(words) });
  expect(error.message).not.toContain('sesame');
});
