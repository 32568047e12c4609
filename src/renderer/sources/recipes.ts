// Keeps the import choices of a file, and finds them again for the next file with the same header.
import type { ImportChoices, Recipe } from '../../core/model/desktop';
import { ALL_FORMATS } from '../../core/model/kinds';
import type { FlatFilePreview } from '../../core/model/protocol';
import type { SourceRef } from '../../core/model/selection';
import { ask } from '../engine/client';
import { keyOf } from '../state/key';
import { useApp } from '../state/store';
import { baseName } from '../state/tab';

// The settings are sent to the main process at every change, so they must stay small.
const MAX_RECIPES = 20;
const MAX_RECIPE_COLUMNS = 2000;

/** Changes to the recipes are made one after another, and a search waits for them. */
let lastChange = Promise.resolve();

const savedRecipes = (): Recipe[] => useApp.getState().recipes ?? [];
const namesOf = ({ columns }: FlatFilePreview): string[] => columns.map(({ name }) => name);

function choicesOf({ flat, timeColumn, timeUnit, timeZone, device, deviceColumns }: SourceRef): ImportChoices {
  return { flat, timeColumn, timeUnit, timeZone, device, deviceColumns };
}

const hasChoices = ({ flat, ...others }: ImportChoices): boolean =>
  Object.values({ ...flat, ...others }).some((value) => value !== undefined);

/** Typing by most cells takes the whole file, so it is left out unless the first rows cannot be read without it. */
async function previewHeader(source: SourceRef, signal?: AbortSignal): Promise<FlatFilePreview> {
  const quick = await ask(
    'preview',
    { source: { ...source, flat: { ...source.flat, badCells: undefined } } },
    { signal },
  );
  return quick.problem && source.flat?.badCells ? ask('preview', { source }, { signal }) : quick;
}

/** Undefined for a file that has no header to be known by, or whose format opens without a preview. */
async function makeRecipe(source: SourceRef): Promise<Recipe | undefined> {
  const preview = await previewHeader(source);
  const { kind, lines, problem } = preview;
  const { headerRow = 1 } = preview.source.flat;
  const columns = namesOf(preview);
  const isPreviewed = ALL_FORMATS.some((format) => format.kind === kind && format.previewed);
  if (problem || !isPreviewed || headerRow === 0 || columns.length > MAX_RECIPE_COLUMNS) return undefined;
  const origin = baseName(source.locations[0]);
  return { kind, headerLine: lines[headerRow - 1], columns, origin, choices: choicesOf(source) };
}

/** Other choices may give one line of a text file other columns. */
const haveSameHeader = (a: Recipe, b: Recipe): boolean =>
  a.kind === b.kind &&
  a.headerLine === b.headerLine &&
  (a.headerLine !== undefined || keyOf(a.columns) === keyOf(b.columns));

const recipesUnlike = (recipe: Recipe): Recipe[] => savedRecipes().filter((other) => !haveSameHeader(other, recipe));

/** The source's choices replace those that its header had. If it has none, the header is left with none. */
export function rememberRecipe(source: SourceRef): void {
  const isChosen = hasChoices(choicesOf(source));
  lastChange = lastChange.then(async () => {
    if (!isChosen && savedRecipes().length === 0) return;
    // A file that cannot be read leaves no recipe, and its tab says why.
    const recipe = await makeRecipe(source).catch(() => undefined);
    if (!recipe) return;
    useApp.setState({ recipes: [...(isChosen ? [recipe] : []), ...recipesUnlike(recipe)].slice(0, MAX_RECIPES) });
  });
}

export const forgetRecipe = (recipe: Recipe): void => useApp.setState({ recipes: recipesUnlike(recipe) });

export function forgetAllRecipes(): void {
  lastChange = lastChange.then(() => useApp.setState({ recipes: undefined }));
}

/** The newest recipe under which the file can be read, and has the columns that the recipe's own file had. */
export async function findRecipe(source: SourceRef, signal: AbortSignal): Promise<Recipe | undefined> {
  await lastChange;
  const heads = new Map<string | undefined, FlatFilePreview>();
  for (const recipe of savedRecipes()) {
    const { kind, headerLine, columns, choices } = recipe;
    const encoding = choices.flat?.encoding;
    const head =
      heads.get(encoding) ?? (await ask('preview', { source: { ...source, flat: { encoding } } }, { signal }));
    heads.set(encoding, head);
    if (head.kind !== kind || (headerLine !== undefined && !head.lines.includes(headerLine))) continue;
    if (keyOf(namesOf(await previewHeader({ ...source, ...choices }, signal))) === keyOf(columns)) return recipe;
  }
  return undefined;
}
