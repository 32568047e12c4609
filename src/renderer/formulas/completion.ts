// What the editor of an expression completes.
import { completeFromList, ifNotIn, snippetCompletion } from '@codemirror/autocomplete';
import type { CompletionSource } from '@codemirror/autocomplete';
import { EXPRESSION_WORDS, formulaId, pathOfId, SERIES_FUNCTIONS } from '../../core/model/formulas';
import { unquoteLevel } from '../../core/model/paths';
import { levelsOfId, ROOT_ID } from '../../core/model/picks';
import type { TreeNode } from '../../core/model/protocol';
import type { Formula, SourceRef } from '../../core/model/selection';
import { ask } from '../engine/client';
import { completeNames } from '../sql/editor';
import type { Name } from '../sql/editor';
import { t } from '../text/text';
import { FUNCTION_TEXTS } from './functions';
import { homeOf } from './home';
import type { Home } from './home';

const MAX_OFFERED = 200;
const SQL_FUNCTIONS =
  'abs round floor ceil sqrt pow exp ln log10 sin cos tan atan2 pi greatest least coalesce nullif if isnan isfinite try';

export interface Surroundings {
  source: SourceRef;
  home: Home;
  /** The tab's other formulas. */
  others: Formula[];
}

/** What an expression of a device calls a series. */
export const nameFrom = (home: Home, id: string): string =>
  homeOf({ id }).device === home.device ? unquoteLevel(levelsOfId(id).at(-1)!) : pathOfId(id, home.table);

/** The device's own series, and those anywhere whose paths hold the typed word. */
async function findNames({ source, home, others }: Surroundings, word: string, signal: AbortSignal): Promise<Name[]> {
  // Completion is only a help: the tree reports a listing that fails.
  const list = (parent: string, search: string | undefined): Promise<TreeNode[]> =>
    ask('children', { source, parent, search, natural: true, offset: 0, limit: MAX_OFFERED }, { signal }).then(
      ({ items }) => items,
      () => [],
    );
  const lists = await Promise.all([list(home.device, undefined), word.length > 1 ? list(ROOT_ID, word) : []]);
  const series = lists.flat().filter(({ kind, table }) => kind === 'series' && table === home.table);
  const details = new Map(series.map(({ id, type }) => [id, type ?? '']));
  for (const other of others) if (other.table === home.table) details.set(formulaId(other), t('formulaKind'));
  return [...details].map(([id, detail]) => ({ name: nameFrom(home, id), detail }));
}

export function completionSources(surroundings: () => Surroundings): CompletionSource[] {
  const series: CompletionSource = async (context) => {
    const controller = new AbortController();
    context.addEventListener('abort', () => controller.abort(), { onDocChange: true });
    const word = context.matchBefore(/[\p{L}\p{N}_.]*/u)!.text;
    const result = completeNames(context, await findNames(surroundings(), word, controller.signal));
    // A longer word may find series that were beyond the limit.
    return result && { ...result, validFor: undefined };
  };
  const words = completeFromList([
    ...SERIES_FUNCTIONS.map((name) =>
      snippetCompletion(`${name}(\${}${FUNCTION_TEXTS[name].rest}`, {
        label: name,
        detail: t(FUNCTION_TEXTS[name].name),
      }),
    ),
    ...SQL_FUNCTIONS.split(' ').map((name) => snippetCompletion(`${name}(\${})`, { label: name, boost: -1 })),
    ...EXPRESSION_WORDS.map((label) => ({ label, boost: -1 })),
  ]);
  return [series, ifNotIn(['String', 'QuotedIdentifier', 'LineComment', 'BlockComment', 'Number'], words)];
}
