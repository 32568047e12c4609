import { useEffect, useState } from 'react';

/** A wait that is shorter than this is not noticed. */
const PATIENCE_MS = 100;

/**
 * The zoom or the series to draw. Until the points of a new choice have come, the old ones can be fitted to it, but that
 * drawing would delay the true one. So it is made only if the points are late, or if the user moves on before they come.
 */
export function useDrawnChoice<Choice>(choice: Choice, isLoading: boolean): Choice {
  const [last, setLast] = useState({ choice, isLoading, drawn: choice });
  const isMovingOn = last.isLoading && last.choice !== choice;
  const drawn = !isLoading || isMovingOn ? choice : last.drawn;
  if (last.choice !== choice || last.isLoading !== isLoading) setLast({ choice, isLoading, drawn });
  useEffect(() => {
    if (drawn === choice) return undefined;
    const timer = setTimeout(() => setLast((now) => ({ ...now, drawn: now.choice })), PATIENCE_MS);
    return () => clearTimeout(timer);
  }, [drawn, choice]);
  return drawn;
}
