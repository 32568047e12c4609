import type { Desktop } from '../core/model/desktop';

export const { desktop } = window as unknown as { desktop: Desktop };
export const isWindows = navigator.userAgent.includes('Windows');
export const isMac = navigator.userAgent.includes('Macintosh');
