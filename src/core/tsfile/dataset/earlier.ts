// What an opening can take over from that of an earlier version of the same files.
import type { Candidate } from './discover';
import type { Inventory } from './inventory';
import type { OpenFile } from './open-file';

/** Each version may add an inventory with all the series again, so past this many the later ones are merged anew. */
const MAX_INVENTORIES = 4;

export interface TakenOver {
  /** By location: the files that have not changed since, or have only grown. */
  files: Map<string, OpenFile>;
  /** The inventories whose files and deletions are all as they were, and the serials of those files. */
  inventories: Inventory[];
  serials: Set<number>;
}

async function isUnchanged(file: OpenFile, candidate: Candidate, kept: ReadonlySet<string>): Promise<boolean> {
  const mods = await candidate.mods();
  const hasSameMods = mods
    ? kept.has(mods.location) && mods.location === file.mods?.location && mods.sizeBytes === file.mods.sizeBytes
    : !file.mods;
  return hasSameMods && candidate.sizeBytes === file.bytes.size;
}

export async function takeOver(
  candidates: readonly Candidate[],
  earlier: { opened: readonly OpenFile[]; inventories: readonly Inventory[] } | undefined,
  kept: ReadonlySet<string> = new Set(),
): Promise<TakenOver> {
  const keptFiles = earlier?.opened.filter(({ location }) => kept.has(location));
  const files = new Map(keptFiles?.map((file) => [file.location, file]));
  const unchanged = new Set<number>();
  for (const candidate of candidates) {
    const file = files.get(candidate.location);
    if (file && (await isUnchanged(file, candidate, kept))) unchanged.add(file.serial);
  }
  const usable = earlier?.inventories.filter(({ serials }) => serials.every((serial) => unchanged.has(serial))) ?? [];
  const inventories = usable.length > MAX_INVENTORIES ? usable.slice(0, 1) : usable;
  return { files, inventories, serials: new Set(inventories.flatMap(({ serials }) => serials)) };
}
