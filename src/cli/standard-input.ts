// The source "-". Every reader goes through its file more than once, so standard input is first saved.
import { TidescopeError } from '../core/model/errors';
import { say } from '../core/model/messages/containers';
import { localStorage } from '../core/storage/local';
import { childOf } from '../core/storage/locations';
import { scratchPath } from '../core/storage/scratch';
import type { Invocation } from './arguments';

/** Returns the path of the copy. Its name becomes that of the device, as any file's does. */
export async function saveStandardInput({ spark }: Invocation): Promise<string> {
  if (spark) throw new TidescopeError('usage', say.inputOnCluster());
  const location = childOf(scratchPath(''), 'stdin');
  const file = await localStorage.create(location, undefined, true);
  for await (const bytes of process.stdin as AsyncIterable<Buffer>) await file.write(bytes);
  await file.close();
  return location;
}
