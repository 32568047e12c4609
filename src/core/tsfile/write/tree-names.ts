// The names under which format v4 stores a tree, so that IoTDB can load and address every series.
import { quoteLevel, splitPath, unquoteLevel } from '../../model/paths';
import { givenNamesProperty } from '../given-names';

/** IoTDB's grammar takes these words for something else, with or without backquotes. */
const RESERVED = /^(root|time|timestamp)$/i;
/** IoTDB allows 64 characters with `root.`; this leaves room for backquotes and a serial number. */
const MAX_DATABASE_LENGTH = 50;

const legalText = (text: string): string => (text === '' || RESERVED.test(text) ? `${text}_` : text);

/** The level below `root` becomes a database, whose name allows fewer characters. */
const legalDatabase = (text: string): string =>
  legalText(
    text
      .replace(/[^\w\u2E80-\u9FFF-]/g, '_')
      .replace(/^__(?=system$)/i, '')
      .slice(0, MAX_DATABASE_LENGTH),
  );

/** One level of the stored tree. No two of its children share a name, not even a series and a device. */
class Level {
  private readonly children = new Map<string, Level>();
  private readonly taken = new Set<string>();

  constructor(readonly name: string) {}

  /**
   * Finds or adds the child that `given` identifies. A new child is named `text`, with a number added if that name is
   * taken.
   */
  child(given: string, text: string): Level {
    const known = this.children.get(given);
    if (known) return known;
    const child = new Level(this.claim(text));
    this.children.set(given, child);
    return child;
  }

  claim(text: string): string {
    let name = quoteLevel(text);
    for (let serial = 2; this.taken.has(name); serial++) name = quoteLevel(`${text}_${serial}`);
    this.taken.add(name);
    return name;
  }
}

export class TreeNames {
  /** For the footer: what each renamed device and series was called. */
  readonly properties: [key: string, value: string][] = [];
  private readonly root = new Level('root');

  /** Chooses the stored names of a device and its series. Call it once for each device. */
  store(givenPath: string, givenNames: readonly string[]): { path: string; names: string[] } {
    const all = splitPath(givenPath);
    const isRooted = all.length > 1 && all[0] === 'root';
    const [database, ...rest] = isRooted ? all.slice(1) : all;
    let level = this.root.child(`${isRooted} ${database}`, legalDatabase(unquoteLevel(database)));
    let path = `root.${level.name}`;
    for (const given of rest) {
      level = level.child(given, legalText(unquoteLevel(given)));
      path += `.${level.name}`;
    }
    const names = givenNames.map((given) => level.claim(legalText(unquoteLevel(given))));
    const series = new Map(names.map((name, at) => [name, givenNames[at]] as const).filter(([a, b]) => a !== b));
    if (path !== givenPath || series.size > 0)
      this.properties.push(givenNamesProperty(path, { path: givenPath, series }));
    return { path, names };
  }
}
