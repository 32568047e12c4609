// Whether a DataNode that drops out of a pipeline is replaced by another. The settings and defaults are Hadoop's.
import type { Settings } from './config';

const PREFIX = 'dfs.client.block.write.replace-datanode-on-failure';

/** By default, a node is added only once a block of three or more replicas is down to half of them. */
export function needsReplacement(settings: Settings, replication: number, nodesLeft: number): boolean {
  const policy = settings(`${PREFIX}.policy`)?.toUpperCase();
  const isOff = settings(`${PREFIX}.enable`)?.toLowerCase() === 'false' || policy === 'NEVER' || policy === 'DISABLE';
  if (isOff || nodesLeft >= replication) return false;
  return policy === 'ALWAYS' || (replication >= 3 && nodesLeft <= replication / 2);
}

/** Whether the write may go on although the replacement that it needs cannot be had. */
export function mayLackReplacement(settings: Settings, nodesLeft: number): boolean {
  const minimum = Number(settings(`${PREFIX}.min-replication`));
  return settings(`${PREFIX}.best-effort`)?.toLowerCase() === 'true' || (minimum > 0 && nodesLeft >= minimum);
}
