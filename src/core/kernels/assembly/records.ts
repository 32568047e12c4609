// Where the records of a CSV text end. The text is at INPUT, and begins with a record.
import { INPUT } from './bits';

const QUOTE: u8 = 0x22;

/** The address of the next quote or `other`. A quote stands behind the text, so there always is one. */
function findQuoteOr(other: u8, from: usize): usize {
  let found = 0;
  let at = from - 16;
  while (!found) {
    at += 16;
    const bytes = v128.load(at);
    found = v128.bitmask<u8>(
      v128.or(v128.eq<u8>(bytes, v128.splat<u8>(QUOTE)), v128.eq<u8>(bytes, v128.splat<u8>(other))),
    );
  }
  return at + ctz(found);
}

/** Whether only blanks stand between a quote and the start of its cell, or the quote that closed before `closed`. */
function opensQuotes(quote: usize, closed: usize, separator: u8, newline: u8): bool {
  for (let at = quote; at > closed; at--) {
    const byte = load<u8>(at - 1);
    if (byte === separator || byte === newline) return true;
    if (byte > 0x20) return false;
  }
  return true;
}

/** The offset after the last line break outside quotes, or 0. A doubled quote closes and opens again. */
export function endOfQuotedRecords(size: usize, separator: u8, newline: u8): usize {
  const end = INPUT + size;
  store<u8>(end, QUOTE);
  let recordsEnd = INPUT;
  let closed = INPUT;
  for (let at = findQuoteOr(newline, INPUT); at < end; at = findQuoteOr(newline, at + 1)) {
    if (load<u8>(at) === newline) recordsEnd = at + 1;
    else if (opensQuotes(at, closed, separator, newline)) {
      at = findQuoteOr(QUOTE, at + 1);
      if (at === end) break;
      closed = at + 1;
    }
  }
  return recordsEnd - INPUT;
}
