// Reads the manual's pages for what the tests check in them. CONTRIBUTING.md has the conventions.
import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [...readdirSync('.'), ...readdirSync('docs').map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

/** A reader types these pages' commands in the root of a clone. The other pages assume `tidescope` and the sample. */
export const startsInClone = (page: string): boolean => page.startsWith('README') || page === 'docs/tutorial.md';

const FENCED = /^```(.*)\n([^]*?)^```$/gm;
const SH_BLOCK_AND_OUTPUT = /^```sh\n([^]*?)^```$(?:\n\n```text\n([^]*?)^```$)?/gm;

const read = (page: string): string => readFileSync(page, 'utf8');
const proseOf = (page: string): string => read(page).replace(FENCED, '');

/** Examples that need a server are left to that server's tests. */
const needsOnlyFiles = (line: string): boolean =>
  /^tidescope (info|query|convert|check|summary|diff) /.test(line) && !line.includes('://');

export interface Example {
  commands: string[];
  /** The `text` block after the commands, if there is one. */
  output?: string;
}

export function examplesOf(page: string): Example[] {
  return [...read(page).matchAll(SH_BLOCK_AND_OUTPUT)]
    .map(([, block, output]) => {
      const lines = block
        .replaceAll(/\\\n */g, '')
        .trimEnd()
        .split('\n');
      const commands = startsInClone(page) ? lines : lines.filter(needsOnlyFiles);
      return { commands: commands.map((line) => line.replace(/ +# .*/, '')), output };
    })
    .filter(({ commands, output }) => commands.length > 0 || output !== undefined);
}

/** The name and text of each file that the page shows in a block such as `csv tanks.csv`. */
export const filesOf = (page: string): [string, string][] =>
  [...read(page).matchAll(FENCED)].flatMap(([, info, text]) =>
    info.startsWith('csv ') ? [[info.slice(4), text]] : [],
  );

export const linksOf = (page: string): string[] =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, target]) => target);

/** The anchors that GitHub gives to the page's headings. */
export const anchorsOf = (page: string): string[] =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const withoutTimings = (text: string): string => text.replace(/ in [\d.]+ s\b/g, ' in some time');

/** Whether a page's output is the printed one. A line `…` stands for one line or more, and timings may differ. */
export function showsOutput(shown: string, printed: string): boolean {
  const parts = withoutTimings(shown)
    .split(/^…\n/m)
    .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${parts.join('(?:.*\\n)+')}$`).test(withoutTimings(printed));
}
