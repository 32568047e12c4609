import { useState } from 'react';
import type { CSSProperties, DragEvent, ReactNode } from 'react';
import { t } from '../text/text';
import { endDrag, useDragged } from './dragged';
import type { Dragged } from './dragged';
import type { Scene } from './scene';
import type { LanePlace } from './setup';

const NEW_LANE_PX = 18;
const RIGHT_AXIS_PX = 130;

interface Zone extends LanePlace {
  label: string;
  isOnRight: boolean;
  style: CSSProperties;
}

/** Each lane takes a series on either axis, and the strips between the lanes make a new one. */
function zonesOf({ lanes, heightPx: scenePx }: Scene): Zone[] {
  const tops = [...lanes.map(({ traces }) => traces[0].legendTopPx), scenePx - NEW_LANE_PX];
  return tops.flatMap((top, lane): Zone[] => {
    const strip = {
      lane,
      isNew: true,
      isOnRight: false,
      label: t('dropInNewLane'),
      style: { top, height: NEW_LANE_PX },
    };
    if (lane === lanes.length) return [strip];
    const box = { top: top + NEW_LANE_PX, height: tops[lane + 1] - top - NEW_LANE_PX };
    return [
      strip,
      { lane, isOnRight: false, label: t('dropInLane'), style: { ...box, right: RIGHT_AXIS_PX } },
      { lane, isOnRight: true, label: t('rightAxis'), style: { ...box, left: 'auto', width: RIGHT_AXIS_PX } },
    ];
  });
}

interface Props {
  scene: Scene;
  /** False while the chart shows columns, which the tree does not have. */
  takesFromTree: boolean;
  drop(dragged: Dragged, place: LanePlace, isOnRight: boolean): void;
}

/** Shown only during a drag. The dialog that arranges the chart does the same from the keyboard. */
export function DropZones({ scene, takesFromTree, drop }: Props): ReactNode {
  const { dragged } = useDragged();
  const [over, setOver] = useState<number>();
  if (!dragged || (dragged.chart && !takesFromTree)) return undefined;
  return zonesOf(scene).map(({ label, style, isOnRight, ...place }, at) => {
    function hover(event: DragEvent): void {
      event.preventDefault();
      setOver(at);
    }
    return (
      <div
        key={at}
        className={`drop-zone ${place.isNew ? 'new-lane' : ''} ${over === at ? 'over' : ''}`}
        style={style}
        onDragEnter={hover}
        onDragOver={hover}
        onDragLeave={() => setOver((now) => (now === at ? undefined : now))}
        onDrop={() => {
          setOver(undefined);
          endDrag();
          drop(dragged, place, isOnRight);
        }}
      >
        <span>{label}</span>
      </div>
    );
  });
}
