// Where our writer stores a tree under other names than it was given, the footer's properties hold the given ones.

export interface GivenNames {
  path: string;
  /** By stored name, for the series whose name differs. */
  series: Map<string, string>;
}

const propertyKey = (storedPath: string): string => `tidescope.names.v1.${storedPath}`;

export const hasGivenNames = (properties: Record<string, string>): boolean =>
  Object.keys(properties).some((key) => key.startsWith(propertyKey('')));

/** The value is a JSON list of texts: the device's path, then each renamed series' stored and given name. */
export function givenNamesProperty(storedPath: string, { path, series }: GivenNames): [key: string, value: string] {
  return [propertyKey(storedPath), JSON.stringify([path, ...[...series].flat()])];
}

function parseTexts(json: string): string[] | undefined {
  try {
    const texts: unknown = JSON.parse(json);
    return Array.isArray(texts) && texts.every((text) => typeof text === 'string') ? texts : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined if the device was not renamed or its property is damaged. The stored names then stand. */
export function givenNamesOf(properties: Record<string, string>, storedPath: string): GivenNames | undefined {
  const json = properties[propertyKey(storedPath)];
  const texts = json === undefined ? undefined : parseTexts(json);
  if (!texts || texts.length % 2 === 0) return undefined;
  const series = new Map<string, string>();
  for (let at = 1; at < texts.length; at += 2) series.set(texts[at], texts[at + 1]);
  return { path: texts[0], series };
}
