// Decides which TTLs of a tree are set on its copy. A TTL deletes data, so in doubt it is left out and named.
import type { Message } from '../../../model/message';
import { copyMessages } from '../../../model/messages/copy';
import { splitPath } from '../../../model/paths';
import type { Task } from '../../../model/task';
import { nameSome } from '../client/examples';
import { anyDepth, sqlPath } from '../client/names';
import { readAccess } from '../client/rights';
import { firstCell, tryListing } from '../client/schema';
import type { Server } from '../client/server';
import type { TreeDefinition } from './definition';
import { isWithin, listTreeDatabases, listTtls, topOfRule } from './describe-tree';
import type { TtlPlan, WouldHide } from './parts';

type Rule = TreeDefinition['ttls'][number];

export const nameTtl = (subject: string, ms: string | undefined): string => `${subject} (${ms ? `${ms} ms` : 'INF'})`;

/** The warnings for TTLs that would hide points of the copy, and for those over data that the target had before. */
export function ttlWarnings(hiding: string[], occupied: string[]): Message[] {
  return [
    ...(hiding.length ? [copyMessages.ttlWouldHide({ names: hiding })] : []),
    ...(occupied.length ? [copyMessages.ttlOverOldData({ names: nameSome(occupied) })] : []),
  ];
}

const hasStars = ({ path }: Rule): boolean => path.endsWith('.**');
const covers = (rule: Rule, device: string): boolean =>
  hasStars(rule) ? isWithin(device, topOfRule(rule.path)) : device === rule.path;

/** The order in which a server looks for a device's rule. */
const nearestFirst = (a: Rule, b: Rule): number =>
  topOfRule(b.path).length - topOfRule(a.path).length || Number(hasStars(a)) - Number(hasStars(b));

/** Whether the server may have series under a rule. Its own series do not count. */
async function isOccupied(server: Server, { path }: Rule, task: Task): Promise<boolean> {
  const count = async (top: string): Promise<number> => {
    const rows = await tryListing(
      server,
      `count timeseries ${sqlPath(server, splitPath(top))}.${anyDepth(server)}`,
      task,
    );
    return rows ? Number(firstCell(rows[0] ?? { count: '0' })) : NaN;
  };
  const top = topOfRule(path);
  return (await count(top)) !== (top === 'root' ? await count('root.__system') : 0);
}

/**
 * The rules that would hide points. A device falls to the next rule above where its own is not set. With `isLive`, a
 * device's own rule is no such rule, since the original hides the same points.
 */
function findHiding(
  rules: Rule[],
  unset: Set<Rule>,
  devices: string[],
  isLive: boolean,
  wouldHide: WouldHide,
): Set<Rule> {
  const hiding = new Set<Rule>();
  for (let before = -1; hiding.size > before;) {
    before = hiding.size;
    for (const device of devices) {
      const covering = rules.filter((rule) => covers(rule, device));
      const rule = covering.find((other) => !unset.has(other) && !hiding.has(other));
      if (rule?.ms && !(isLive && rule === covering[0]) && wouldHide(device, rule.ms)) hiding.add(rule);
    }
  }
  return hiding;
}

export async function planTreeTtls(
  server: Server,
  tree: TreeDefinition,
  isLive: boolean,
  wouldHide: WouldHide,
  task: Task,
): Promise<TtlPlan> {
  const databases = new Set([...tree.databases, ...(await listTreeDatabases(server, task))].map(({ path }) => path));
  const isSetIn = (list: Rule[], path: string, ms: Rule['ms']): boolean =>
    list.some((other) => other.path === path && other.ms === ms);
  // A TTL on a database is listed twice, with and without stars, and one statement sets both.
  const rules = tree.ttls
    .filter(({ path, ms }) => !(databases.has(path) && isSetIn(tree.ttls, `${path}.**`, ms)))
    .sort(nearestFirst);
  const theirs = await listTtls(server, task);
  const wanted = rules.filter(({ path, ms }) => !isSetIn(theirs, path, ms));
  const isByPath = server.isAtLeast(1, 3, 3);
  const fits = (rule: Rule): boolean =>
    isByPath
      ? !databases.has(rule.path)
      : hasStars(rule) && databases.has(topOfRule(rule.path)) && rule.ms !== undefined && server.traits.unit === 'ms';
  const misfits = wanted.filter((rule) => !fits(rule));
  const { readsAll, hasUnlisted } = await readAccess(server, task);
  const occupied: Rule[] = [];
  for (const rule of wanted.filter(fits))
    if (!readsAll || hasUnlisted || (await isOccupied(server, rule, task))) occupied.push(rule);
  const unset = new Set([...misfits, ...occupied]);
  const devices = tree.devices.map(({ path }) => path);
  const hiding = findHiding(rules, unset, devices, isLive, wouldHide);
  const name = ({ path, ms }: Rule): string => nameTtl(path, ms);

  function statementFor(rule: Rule): string {
    const top = topOfRule(rule.path);
    const isOnDatabase = !isByPath || (databases.has(top) && isSetIn(tree.ttls, top, rule.ms));
    const stars = hasStars(rule) && !isOnDatabase ? '.**' : '';
    return `set ttl to ${sqlPath(server, splitPath(top))}${stars} ${rule.ms ?? 'INF'}`;
  }
  return {
    warnings: ttlWarnings(wanted.filter((rule) => hiding.has(rule)).map(name), occupied.map(name)),
    async apply(shortfalls) {
      for (const rule of misfits) shortfalls.add(copyMessages.ttls, name(rule));
      // Once a rule is refused, those above it would reach its devices, so they are left out too.
      let isSound = true;
      for (const rule of wanted.filter((other) => !unset.has(other) && !hiding.has(other))) {
        isSound &&= await shortfalls.attempt(() => server.drain(statementFor(rule), task));
        if (!isSound) shortfalls.add(copyMessages.ttls, name(rule));
      }
    },
  };
}
