// Finds where the finished lines of a text end, while a logger may be in the middle of the next.
import type { ReadableFile } from './storage';

const STEP_BYTES = 4096;
/** A longer last line is not looked through, and is read as it stands. */
const MAX_LINE_BYTES = 1 << 20;
/** Gzip, zip, the binary formats, and JSON that is one array or is spread over lines. */
const NOT_LINES = /^(?:\x1f\x8b|PK\x03|PAR[1E]|ARROW1|\xff{4}|TsFile|(?:\xef\xbb\xbf)?\s*(?:\[\s*[{\]]|\{\s*\n))/; // eslint-disable-line no-control-regex -- These are the first bytes of files.

/** The offset after the last line break. It is the file's size if the file is no text of lines, or has no line break. */
export async function endOfLastLine(file: ReadableFile): Promise<number> {
  const start = Buffer.from(await file.read(0, Math.min(file.size, STEP_BYTES))).toString('latin1');
  if (NOT_LINES.test(start)) return file.size;
  const newline = start.includes('\r') && !start.includes('\n') ? '\r' : '\n';
  const isLittleUtf16 = start.startsWith('\xff\xfe') || start[1] === '\0';
  const isBigUtf16 = start.startsWith('\xfe\xff') || start[0] === '\0';
  const unitBytes = isLittleUtf16 || isBigUtf16 ? 2 : 1;
  const lowest = Math.max(0, file.size - MAX_LINE_BYTES);
  for (let end = file.size - (file.size % unitBytes); end > lowest; end -= STEP_BYTES) {
    const from = Math.max(0, end - STEP_BYTES);
    const bytes = Buffer.from(await file.read(from, end - from));
    if (isBigUtf16) bytes.swap16();
    const at = bytes.toString(unitBytes === 2 ? 'utf16le' : 'latin1').lastIndexOf(newline);
    if (at >= 0) return from + (at + 1) * unitBytes;
  }
  return file.size;
}
