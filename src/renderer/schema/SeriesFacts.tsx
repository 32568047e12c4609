// What a server knows of a series besides its name: its alias and tags, and its latest value with its unit.
import type { ReactNode } from 'react';
import type { TreeNode } from '../../core/model/protocol';
import type { Clock } from '../../core/model/time';
import { formatShortTime, joinParts } from '../text/format';
import { t } from '../text/text';
import { useLatestValue } from './latest-values';
import type { LatestValues } from './latest-values';

export const pairsText = (pairs: TreeNode['tags'] = []): string => pairs.map((pair) => pair.join('=')).join(', ');

interface Props {
  node: TreeNode;
  values: LatestValues;
  clock: Clock;
}

export function SeriesFacts({ node: { id, alias, tags, unit, type }, values, clock }: Props): ReactNode {
  const latest = useLatestValue(values, id);
  const value = [latest?.text, unit].filter(Boolean).join(' ');
  return (
    <>
      <span className="series-notes clip">
        {joinParts(alias, pairsText(tags?.filter(([, text]) => text !== unit)))}
      </span>
      {value && (
        <span
          className="latest clip"
          title={latest && t('latestIs', { value, time: formatShortTime(latest.time, clock) })}
        >
          {value}
        </span>
      )}
      {!latest && <span className="type">{type}</span>}
    </>
  );
}
