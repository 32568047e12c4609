import { ChevronRight } from 'lucide-react';
import { useEffect, useEffectEvent, useId, useRef, useState } from 'react';
import type { HTMLAttributes, KeyboardEvent, MouseEvent, ReactNode } from 'react';
import { useStore } from 'zustand';
import { t } from '../text/text';
import { LazyTree } from './lazy-tree';
import type { TreeRow, TreeSource } from './lazy-tree';
import { clamp } from './pointer';
import { useSize } from './use-size';

const ROW_PX = 24;
const INDENT_PX = 14;
const SPARE_ROWS = 8;

interface Props<Node> {
  label: string;
  /** Read once for each `version`: give the component a new `key` for another tree. */
  source: TreeSource<Node>;
  /** When it changes, the nodes are fetched again, and those that are open stay so. */
  version?: string;
  empty: string;
  attributes(node: Node): HTMLAttributes<HTMLElement>;
  children(node: Node): ReactNode;
  /** Returns whether it used the key. */
  onKey?(node: Node, key: string): boolean;
  onActive?(node: Node | undefined): void;
  onMenu?(node: Node, at: MouseEvent | Element): void;
}

export function VirtualTree<Node extends { id: string }>(props: Props<Node>): ReactNode {
  const [tree] = useState(() => new LazyTree(props.source));
  const rows = useStore(tree.rows);
  const scroller = useRef<HTMLDivElement>(null);
  const { height } = useSize(scroller);
  const [topPx, setTopPx] = useState(0);
  const [chosen, setChosen] = useState(0);
  const active = Math.min(chosen, rows.length - 1);
  const id = useId();
  const start = Math.max(0, Math.floor(topPx / ROW_PX) - SPARE_ROWS);
  const shown = rows.slice(start, Math.ceil((topPx + height) / ROW_PX) + SPARE_ROWS);

  useEffect(() => {
    void tree.start();
    return () => tree.stop();
  }, [tree]);
  const loadedVersion = useRef(props.version);
  const refresh = useEffectEvent(async () => {
    if (loadedVersion.current === props.version) return;
    loadedVersion.current = props.version;
    const before = await tree.refresh(props.source);
    const now = tree.rows.getState();
    // The active node stays so when others come or go above it.
    setChosen((index) => {
      const found = now.findIndex(({ node }) => node && node.id === before[index]?.node?.id);
      return found < 0 ? index : found;
    });
  });
  useEffect(() => void refresh(), [props.version]);
  useEffect(() => {
    for (const row of shown) if (!row.node && !row.problem) void tree.loadMore(row.parent);
  });
  const { onActive } = props;
  const activeNode = rows[active]?.node;
  useEffect(() => onActive?.(activeNode), [onActive, activeNode]);

  function moveTo(wanted: number): void {
    const index = clamp(wanted, 0, rows.length - 1);
    setChosen(index);
    scroller.current!.scrollTop = clamp(scroller.current!.scrollTop, (index + 1) * ROW_PX - height, index * ROW_PX);
  }

  const press = ({ node, expanded, parent }: TreeRow<Node>): void => {
    if (!node) void tree.loadMore(parent);
    else if (expanded !== undefined) tree.toggle(node.id);
  };

  function onKeyDown(event: KeyboardEvent): void {
    const row = rows[active];
    if (!row || event.ctrlKey || event.metaKey || event.altKey) return;
    const page = Math.floor(height / ROW_PX);
    const moves: Record<string, () => void> = {
      ArrowDown: () => moveTo(active + 1),
      ArrowUp: () => moveTo(active - 1),
      PageDown: () => moveTo(active + page),
      PageUp: () => moveTo(active - page),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length),
      ArrowRight: () => (row.expanded ? moveTo(active + 1) : press(row)),
      ArrowLeft: () => (row.expanded ? press(row) : moveTo(rows.findIndex(({ node }) => node?.id === row.parent))),
      Enter: () => press(row),
    };
    const used = row.node && props.onKey?.(row.node, event.key);
    if (!used) moves[event.key]?.();
    if (used || event.key in moves) event.preventDefault();
  }

  const onContextMenu = (event: MouseEvent, index: number): void => {
    const { node } = rows[index] ?? {};
    const byKey = event.target === scroller.current;
    event.stopPropagation();
    setChosen(index);
    if (node) props.onMenu?.(node, (byKey && document.getElementById(`${id}-${index}`)) || event);
  };

  return (
    <div
      ref={scroller}
      className="tree"
      role={rows.length ? 'tree' : 'status'}
      tabIndex={0}
      aria-label={props.label}
      aria-activedescendant={active >= start && active < start + shown.length ? `${id}-${active}` : undefined}
      onScroll={({ currentTarget }) => setTopPx(currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => onContextMenu(event, active)}
    >
      {rows.length === 0 && <p className="tree-empty">{props.empty}</p>}
      <div role="presentation" style={{ height: rows.length * ROW_PX }}>
        {shown.map((row, offset) => (
          <div
            key={row.node?.id ?? `more ${row.parent}`}
            id={`${id}-${start + offset}`}
            className={`tree-row ${start + offset === active ? 'active' : ''}`}
            style={{ top: (start + offset) * ROW_PX, paddingLeft: 4 + row.depth * INDENT_PX }}
            role="treeitem"
            aria-level={row.depth + 1}
            aria-posinset={row.position + 1}
            aria-setsize={row.siblings}
            aria-expanded={row.expanded}
            onPointerDown={() => setChosen(start + offset)}
            onClick={() => press(row)}
            onContextMenu={(event) => onContextMenu(event, start + offset)}
            {...(row.node && props.attributes(row.node))}
          >
            <span className="twisty">{row.expanded !== undefined && <ChevronRight />}</span>
            {row.node ? (
              props.children(row.node)
            ) : (
              <span className={`clip ${row.problem ? 'problem' : 'muted late'}`} title={row.problem}>
                {row.problem ?? t('loading')}
              </span>
            )}
          </div>
        ))}
      </div>
    </div>
  );
}
