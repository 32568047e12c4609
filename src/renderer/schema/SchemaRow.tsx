import { ChartLine, Cpu, Database, Folder, Table2, Tag } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import type { TreeNode } from '../../core/model/protocol';
import { seriesColor, useColors } from '../chart/colors';
import { formatCompact } from '../text/format';
import { t } from '../text/text';
import type { Picker } from './picker';

const ICONS = { group: Folder, database: Database, table: Table2, device: Cpu, tag: Tag };

/** A row's controls never take the focus: the tree keeps it, and has keys for them. */
const UNFOCUSABLE = { tabIndex: -1, onMouseDown: (event: MouseEvent) => event.preventDefault() };

/** A click on a control must not also open or close its row. */
const withoutBubbling = (action: () => void) => (event: MouseEvent) => {
  event.stopPropagation();
  action();
};

interface Props {
  node: TreeNode;
  picker: Picker;
}

function ChartToggle({ node, picker }: Props): ReactNode {
  const colors = useColors();
  const place = picker.placeInChart(node);
  return (
    <button
      {...UNFOCUSABLE}
      className="chart-toggle"
      aria-label={t('chartSeries', { name: node.label })}
      title={t('chart')}
      aria-pressed={place >= 0}
      style={place >= 0 ? { color: seriesColor(colors, place) } : undefined}
      onClick={withoutBubbling(() => picker.toggleChart(node))}
    >
      <ChartLine />
    </button>
  );
}

interface RowProps extends Props {
  /** A match of a search is labelled with its whole path, whose end matters most. */
  isMatch: boolean;
  /** Shown in place of a series' type. */
  facts?: ReactNode;
}

export function SchemaRow({ node, picker, isMatch, facts }: RowProps): ReactNode {
  const state = picker.stateOf(node);
  const Icon = node.kind === 'series' ? undefined : ICONS[node.tag && node.kind === 'group' ? 'tag' : node.kind];
  const amount = node.count ?? node.seriesCount;
  const showMixedState = (box: HTMLInputElement | null): void => {
    if (box) box.indeterminate = state === 'mixed';
  };
  return (
    <>
      <input
        {...UNFOCUSABLE}
        type="checkbox"
        aria-label={node.label}
        checked={state === true}
        ref={showMixedState}
        readOnly
        onClick={withoutBubbling(() => picker.toggleTick(node))}
      />
      {Icon && <Icon className="kind" />}
      <span
        className={`clip ${facts ? 'series-name' : 'grow'} ${isMatch ? 'clip-start' : ''} ${picker.isInOtherTable(node) ? 'muted' : ''}`}
      >
        <bdi>{node.label}</bdi>
      </span>
      {facts ?? (node.type && !isMatch && <span className="type">{node.type}</span>)}
      {node.tag && <span className="tag clip">{node.tag}</span>}
      {amount !== undefined && <span className="amount">{formatCompact(amount)}</span>}
      {node.kind === 'series' && !facts && (
        <button
          {...UNFOCUSABLE}
          className="link only"
          aria-label={t('showOnlyNamed', { name: node.label })}
          onClick={withoutBubbling(() => picker.showOnly(node))}
        >
          {t('only')}
        </button>
      )}
      {picker.canChart(node) ? <ChartToggle node={node} picker={picker} /> : <span className="chart-toggle" />}
    </>
  );
}
