// Time zones as files name them: after a time, in a column's name or in a row of units.
import { formatOffset } from '../../../model/time-text';
import { offsetRule, parseOffset } from '../../../model/time-zone';

/** Hours east of UTC. An abbreviation with several meanings has them all. */
// prettier-ignore
const ABBREVIATIONS: Record<string, number[]> = {
  UTC: [0], GMT: [0], UT: [0], WET: [0], WEST: [1], CET: [1], CEST: [2], MEZ: [1], MESZ: [2], EET: [2], EEST: [3],
  MSK: [3], WAT: [1], CAT: [2], SAST: [2], EAT: [3], PKT: [5], ICT: [7], WIB: [7], WITA: [8], HKT: [8], SGT: [8],
  MYT: [8], PHT: [8], AWST: [8], JST: [9], KST: [9], ACST: [9.5], ACDT: [10.5], AEST: [10], AEDT: [11], NZST: [12],
  NZDT: [13], HST: [-10], AKST: [-9], AKDT: [-8], PST: [-8], PDT: [-7], MST: [-7], MDT: [-6], CDT: [-5], EST: [-5],
  EDT: [-4], ADT: [-3], NST: [-3.5], NDT: [-2.5], BRT: [-3], ART: [-3],
  CST: [-6, 8, -5], IST: [5.5, 1, 2], BST: [1, 6], AST: [-4, 3], GST: [4, -2],
};

/** The zone that a pair such as CET/CEST stands for, by its name in summer. */
// prettier-ignore
const SUMMER_ZONES: Record<string, string> = {
  WEST: 'Europe/Lisbon', BST: 'Europe/London', CEST: 'Europe/Berlin', MESZ: 'Europe/Berlin', EEST: 'Europe/Athens',
  EDT: 'America/New_York', CDT: 'America/Chicago', MDT: 'America/Denver', PDT: 'America/Los_Angeles',
  AKDT: 'America/Anchorage', ADT: 'America/Halifax', AEDT: 'Australia/Sydney', NZDT: 'Pacific/Auckland',
};

/** A day in January and one in July, which show both offsets of a zone. */
const SEASONS = [1_705_000_000, 1_720_000_000];
const REGION = /\b(?:Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|US|Canada|Etc)\/[\w/+-]+/;
const OFFSET_IN_NAME = /(?<![a-z])(?:UTC|GMT)\s*(?:([+\-−])\s*(\d{1,2}(?::?\d\d)?)(?![\d.]))?(?![a-z])/i;

export const isAbbreviation = (word: string): boolean => Object.hasOwn(ABBREVIATIONS, word);

const hasOffset = (zone: string, offset: number): boolean =>
  SEASONS.some((instant) => offsetRule(zone)(instant) === offset);

/** Seconds east of UTC. Of several meanings, it is the one that the user's zone has; undefined if that settles nothing. */
export function offsetOfAbbreviation(word: string, chosenZone: string | undefined): number | undefined {
  const offsets = ABBREVIATIONS[word].map((hours) => hours * 3600);
  if (offsets.length === 1) return offsets[0];
  return chosenZone === undefined ? undefined : offsets.find((offset) => hasOffset(chosenZone, offset));
}

/** A name such as Europe/Berlin within a text. */
export function regionIn(text: string): string | undefined {
  const name = REGION.exec(text)?.[0];
  try {
    return name && offsetRule(name) && name;
  } catch {
    return undefined;
  }
}

/** The zone of a pair such as CET/CEST within a text. */
export function findZonePair(text: string): Required<StatedZone> | undefined {
  const [pair, winter, summer] = /\b([A-Z]{3,4})\s?\/\s?([A-Z]{3,4})\b/.exec(text) ?? [];
  return pair && isAbbreviation(winter) && SUMMER_ZONES[summer]
    ? { text: pair, zone: SUMMER_ZONES[summer] }
    : undefined;
}

const nameOffset = (offset: number): string => (offset === 0 ? 'UTC' : formatOffset(offset));

export interface StatedZone {
  /** As the file spells it. */
  text: string;
  /** Absent if the text has several meanings. */
  zone?: string;
}

/** The zone that a heading such as "Date Time, GMT-05:00" or "Time (CET/CEST)" states. */
export function zoneOfHeading(heading: string, chosenZone: string | undefined): StatedZone | undefined {
  const region = regionIn(heading);
  if (region) return { text: region, zone: region };
  const words = (heading.match(/[A-Za-z]+/g) ?? []).filter(isAbbreviation);
  const pair = findZonePair(heading);
  if (pair) return pair;
  const [spelled, sign, digits] = OFFSET_IN_NAME.exec(heading.replace(/([a-z])(UTC|GMT|Utc)/, '$1 $2')) ?? [];
  const stated = spelled && parseOffset(sign ? `${sign === '+' ? '+' : '-'}${digits}` : 'UTC');
  if (spelled && typeof stated === 'number') return { text: spelled.trim(), zone: nameOffset(stated) };
  if (words.length !== 1) return undefined;
  const offset = offsetOfAbbreviation(words[0], chosenZone);
  if (offset === undefined) return { text: words[0] };
  // People say CET or EST for a zone that has summer time too, and only the user can tell.
  return { text: words[0], zone: chosenZone && hasOffset(chosenZone, offset) ? chosenZone : nameOffset(offset) };
}
