// Copies or saves a chart as a picture.
import { desktop } from '../desktop';
import { reportError, toast } from '../state/toasts';
import { t } from '../text/text';
import type { MenuItem } from '../ui/overlays';
import type { Colors } from './colors';
import type { Scene } from './scene';

type PictureActions = Record<'copyChart' | 'saveChartPng' | 'saveChartSvg', () => void>;

/** `stem` is the name that is suggested for a file. */
export function pictureActions(scene: Scene, colors: Colors, stem: string): PictureActions {
  const draw = async (format: 'png' | 'svg'): Promise<Uint8Array> =>
    (await import('./picture')).drawPicture(scene, colors, format);
  async function copy(): Promise<void> {
    await desktop.call('copyPicture', await draw('png'));
    toast('info', t('copiedChart'));
  }
  async function save(format: 'png' | 'svg'): Promise<void> {
    await desktop.call('savePicture', `${stem}.${format}`, await draw(format));
  }
  return {
    copyChart: () => void copy().catch(reportError),
    saveChartPng: () => void save('png').catch(reportError),
    saveChartSvg: () => void save('svg').catch(reportError),
  };
}

export const pictureMenu = ({ copyChart, saveChartPng, saveChartSvg }: PictureActions): MenuItem[] => [
  { label: t('copyPicture'), run: copyChart },
  { label: t('saveAs', { format: 'PNG' }), run: saveChartPng },
  { label: t('saveAs', { format: 'SVG' }), run: saveChartSvg },
];
