// Tests that a Spark Connect server is set up for Tidescope.
import { TidescopeError } from '../model/errors';
import type { SecretLookup } from '../model/secrets';
import type { Task } from '../model/task';
import { SparkSession } from './client/session';
import { FORMAT } from './query';

/** How every release of the module refuses a source with no location. */
const NO_LOCATION = /^Give a path or an address/;

/**
 * Loads a source with an option and no location, since no path is sure to exist on the cluster. To get as far as
 * refusing that, the driver must import the module and PyArrow, and ask the command which options there are.
 */
export async function checkSpark(location: string, secrets: SecretLookup, task: Task): Promise<void> {
  const session = await SparkSession.open(location, {}, secrets, task);
  try {
    await session.columns({ read: { source: { format: FORMAT, options: { form: 'wide' } } } });
  } catch (error) {
    if (!(error instanceof TidescopeError && NO_LOCATION.test(error.message))) throw error;
  } finally {
    await session.close();
  }
}
