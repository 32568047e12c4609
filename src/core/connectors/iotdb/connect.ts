import type { SecretLookup } from '../../model/secrets';
import type { SourceRef } from '../../model/selection';
import type { Task } from '../../model/task';
import { zonesOf } from '../../model/time-zone';
import { readAddressSettings } from './client/parameters';
import { Server } from './client/server';
import type { Holdings } from './select';

/** Logs in to the server that a source names. The zone in its address counts unless the source has one of its own. */
export async function connectSource(ref: SourceRef, secrets: SecretLookup, task: Task): Promise<Holdings> {
  const [location] = ref.locations;
  const { zone } = zonesOf({ ...ref, timeZone: ref.timeZone ?? readAddressSettings(location).zone });
  const server = await Server.connect(location, { ...ref.connection, zone, secrets }, task);
  return { server, clock: { unit: server.traits.unit, zone } };
}
