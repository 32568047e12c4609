import { expect, test, vi } from 'vitest';
import { withBackOff } from '../../src/core/connectors/iotdb/client/back-off';
import { failureOf } from '../../src/core/connectors/iotdb/client/status';
import { say } from '../../src/core/model/messages/iotdb';
import { createTask } from '../../src/core/model/task';

const server = say.server({ address: 'here' });
const failing = (code) => vi.fn().mockRejectedValue(failureOf(server, { code: 302, parts: [{ code }] }, true));

test.each([606, 717, 719])('tries again after status %i, until the waits are used up', async (code) => {
  const [work, notify] = [failing(code), vi.fn()];
  await expect(withBackOff(server, createTask({ notify }), work, [1, 1])).rejects.toThrow(/short of memory.*stayed so/);
  expect(work).toHaveBeenCalledTimes(3);
  expect(notify.mock.calls[0][0].message).toContain(`(status ${code}); waiting`);
});

test('does not try again after any other status', async () => {
  const work = failing(507);
  await expect(withBackOff(server, createTask(), work, [1])).rejects.toThrow('status 507');
  expect(work).toHaveBeenCalledOnce();
});
