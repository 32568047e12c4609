import type { TimeRange } from '../../core/model/time';
import type { Link } from '../state/link';

/** Fetching and drawing rows would hold up the chart, so the grid follows once the zoom has rested for this long. */
const REST_MS = 150;

/** Zooms the chart, and takes the grid to the start of the range unless the user moves it elsewhere first. */
export function zoomWithGrid(link: Link, zoom: TimeRange | undefined): void {
  link.setState({ zoom });
  if (!zoom) return;
  const { goTo, gridTime } = link.getState();
  link.place.time = zoom.from;
  setTimeout(() => {
    const now = link.getState();
    if (now.zoom === zoom && now.goTo === goTo && now.gridTime === gridTime)
      link.setState({ goTo: { time: zoom.from } });
  }, REST_MS);
}
