import { useEffect, useEffectEvent, useState } from 'react';
import type { Recipe } from '../../../core/model/desktop';
import type { SourceRef } from '../../../core/model/selection';
import { findRecipe, forgetRecipe } from '../recipes';

interface RecipeState {
  isSearching: boolean;
  /** The recipe whose choices were taken. */
  recipe?: Recipe;
  forget(): void;
}

/** Looks once for a recipe that fits `source`, if one is given, and hands it to `apply`. */
export function useRecipe(source: SourceRef | undefined, apply: (recipe: Recipe) => void): RecipeState {
  const [found, setFound] = useState<{ recipe?: Recipe }>();
  const finish = useEffectEvent((recipe: Recipe | undefined) => {
    if (recipe) apply(recipe);
    setFound({ recipe });
  });
  useEffect(() => {
    const controller = new AbortController();
    async function search(wanted: SourceRef): Promise<void> {
      // The preview says what is wrong with a file that cannot be read.
      const recipe = await findRecipe(wanted, controller.signal).catch(() => undefined);
      if (!controller.signal.aborted) finish(recipe);
    }
    if (source) void search(source);
    return () => controller.abort();
  }, [source]);
  function forget(): void {
    if (found?.recipe) forgetRecipe(found.recipe);
    setFound({});
  }
  return { isSearching: source !== undefined && !found, recipe: found?.recipe, forget };
}
