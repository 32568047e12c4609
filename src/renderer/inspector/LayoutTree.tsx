import { useState } from 'react';
import type { ReactNode } from 'react';
import type { LayoutNode } from '../../core/model/inspection';
import type { Page } from '../../core/model/protocol';
import type { SourceRef } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import { ask } from '../engine/client';
import type { Loss } from '../state/link';
import { formatBytes, formatRange, joinParts } from '../text/format';
import { formatCount, t } from '../text/text';
import { word } from '../text/word';
import { PAGE_SIZE } from '../ui/lazy-tree';
import { VirtualTree } from '../ui/VirtualTree';

const COLUMNS = [
  ['type', 84, ({ type }) => type],
  ['encoding', 92, ({ encoding }) => encoding],
  ['compressor', 112, ({ compressor }) => compressor],
  ['offset', 96, ({ offsetBytes }) => offsetBytes !== undefined && formatCount(offsetBytes)],
  ['size', 68, ({ storedBytes }) => formatBytes(storedBytes)],
  [
    'ratio',
    56,
    ({ rawBytes, storedBytes }) => Boolean(rawBytes && storedBytes) && `${(rawBytes! / storedBytes).toFixed(2)}×`,
  ],
  ['points', 84, ({ count }) => count !== undefined && formatCount(count)],
] as const satisfies [string, number, (node: LayoutNode) => ReactNode][];

const KINDS = { device: 'device', 'chunk-group': 'chunkGroup', chunk: 'timeChunk', page: 'page' } as const;
const STATISTICS = { min: 'minimum', max: 'maximum', first: 'first', last: 'last', sum: 'sum' } as const;

const nodeName = ({ name, kind }: LayoutNode): string => name || t(KINDS[kind]);

function toneOf({ problem, holdsDamage, name }: LayoutNode): string {
  if (problem || holdsDamage) return 'problem';
  return name ? '' : 'muted';
}

function describeNode({ range, statistics = {}, problem }: LayoutNode, clock: Clock): string {
  const figures = Object.entries(statistics)
    .filter(([, text]) => text !== undefined)
    .map(([name, text]) => `${t(STATISTICS[name as keyof typeof STATISTICS])} ${text}`);
  return joinParts(problem && word(problem, clock), range && formatRange(range, clock), ...figures);
}

interface Props {
  source: SourceRef;
  file: string;
  clock: Clock;
  /** The known damage of this file. */
  losses: Loss[];
  onlyDamaged: boolean;
}

export function LayoutTree({ source, file, clock, losses, onlyDamaged }: Props): ReactNode {
  const damagedAt = losses.map(({ offsetBytes }) => offsetBytes);
  function load(parent: string, offset: number, signal: AbortSignal): Promise<Page<LayoutNode>> {
    const request = { source, file, parent: parent || undefined, offset, limit: PAGE_SIZE, damagedAt, onlyDamaged };
    return ask('layoutNodes', request, { signal });
  }
  // The header of a page can be sound while its contents are not. Only decoding finds that, and gives the reason.
  function describe(node: LayoutNode): string {
    const loss = losses.find(({ offsetBytes }) => offsetBytes === node.offsetBytes);
    return describeNode({ ...node, problem: node.problem ?? loss?.reason }, clock);
  }
  const [current, setCurrent] = useState<LayoutNode>();
  return (
    <div className="layout-tree">
      <div className="layout-header" aria-hidden>
        <span className="grow">{t('structure')}</span>
        {COLUMNS.map(([name, width]) => (
          <span key={name} className="figure" style={{ width }}>
            {t(name)}
          </span>
        ))}
      </div>
      <VirtualTree<LayoutNode>
        label={t('structure')}
        version={String(damagedAt.length)}
        empty={t('noSeries')}
        source={{
          load,
          isBranch: ({ hasChildren }) => hasChildren,
          opensItself: true,
        }}
        attributes={(node) => ({ title: describe(node) })}
        onActive={setCurrent}
      >
        {(node) => (
          <>
            <span className={`clip grow ${toneOf(node)}`}>
              {joinParts(nodeName(node), node.problem ? word(node.problem, clock) : node.holdsDamage && t('damaged'))}
            </span>
            {COLUMNS.map(([name, width, text]) => (
              <span key={name} className="figure" style={{ width }}>
                {text(node)}
              </span>
            ))}
          </>
        )}
      </VirtualTree>
      <p className="layout-details selectable" role="status">
        {current && (
          <>
            <strong>{nodeName(current)}</strong> {describe(current)}
          </>
        )}
      </p>
    </div>
  );
}
