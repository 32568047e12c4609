// How the numbers in a time column look.

/** A number with either decimal mark. Its groups are the sign, the whole part, the fraction and the exponent. */
export const DECIMAL = /^([+-]?)(?=[.,]?\d)(\d*)(?:[.,](\d*))?(?:e([+-]?\d+))?$/i;

/** Whether a cell is a number whose digits may be in groups, as in 1,700,000,000. */
export const isGroupedNumber = (cell: string): boolean => /^[-+]?\d[\d.,]*(?:e[-+]?\d+)?$/i.test(cell);

/** What follows the first digit of a count since 1970 in seconds, milliseconds, microseconds or nanoseconds. */
const EPOCH_DIGITS = String.raw`\d{9}(?:\d{3}){0,3}`;
const ANY_EPOCH = new RegExp(String.raw`^[12](?:${EPOCH_DIGITS}(?:[.,]\d*)?|\.\d+e\+?(?:09|9|12|15|18))$`, 'i');
const PLAIN_EPOCH = new RegExp(String.raw`^1${EPOCH_DIGITS}(?:\.\d+)?$`);

/** Whether a cell counts from 1970 to a time between 2001 and 2065. */
export const isEpoch = (cell: string): boolean => ANY_EPOCH.test(cell);

/** Whether a cell is a time whatever its column is called: a plain epoch before 2033, or a stamp such as 20240501. */
export const isPlainStamp = (cell: string): boolean =>
  PLAIN_EPOCH.test(cell) || /^(?:19|20)\d{6}(?:\d\d){0,3}$/.test(cell);
