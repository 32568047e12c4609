// DuckDB treats Temp and temp as the same name. Series whose names differ only in case get invisible suffixes inside
// DuckDB.
import { foldCase } from './tokens';

const MARK = '\u2063';

export class Names {
  /** The spellings of each folded name that has several. */
  private readonly clashes = new Map<string, string[]>();
  private readonly all = new Set<string>();

  /** One list of column names for each table. */
  constructor(tables: readonly (readonly string[])[]) {
    const spellings = new Map<string, Set<string>>();
    const clashing = new Set<string>();
    for (const names of tables) {
      const own = new Set<string>();
      for (const name of names) {
        const folded = foldCase(name);
        (own.has(folded) ? clashing : own).add(folded);
        spellings.set(folded, (spellings.get(folded) ?? new Set<string>()).add(name));
        this.all.add(name);
      }
    }
    for (const folded of clashing) this.clashes.set(folded, [...spellings.get(folded)!]);
  }

  has(name: string): boolean {
    return this.all.has(name);
  }

  /** The name inside DuckDB. */
  inner(name: string): string {
    const place = this.rivals(name).indexOf(name);
    return name + MARK.repeat(place + 1);
  }

  /** The columns that differ from this name, and each other, only in case. */
  rivals(name: string): string[] {
    return this.clashes.size ? (this.clashes.get(foldCase(name)) ?? []) : [];
  }
}

export const outerName = (text: string): string => text.replaceAll(MARK, '');

/** Adds _1, _2 and so on to a name that `same` takes for an earlier one. */
export function distinctNames(names: readonly string[], same: (name: string) => string = (name) => name): string[] {
  const given = new Set(names.map(same));
  const used = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let n = 1; used.has(same(unique)) || (unique !== name && given.has(same(unique))); n++)
      unique = `${name}_${n}`;
    used.add(same(unique));
    return unique;
  });
}
