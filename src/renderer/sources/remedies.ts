// The remedies that change how a source is read. They serve a tab and the import dialog alike.
import type { Remedy } from '../../core/model/message';
import type { FlatFileOptions, SourceRef } from '../../core/model/selection';
import { offsetRule, systemZone } from '../../core/model/time-zone';
import { t } from '../text/text';
import type { RemedyAction } from '../ui/message-context';
import { show, showMenu } from '../ui/overlays';
import { chooseUnit, unitChoices } from './time-unit';

export const TEXT_ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'gbk',
  'big5',
  'shift_jis',
  'euc-kr',
  'windows-1251',
  'windows-1252',
];

type Change = (changes: Partial<SourceRef>) => void;

function promptForZone(title: string, purpose: string, initial: string | undefined): Promise<string | undefined> {
  return show(import('../ui/PromptDialog'), {
    title,
    label: t('timeZone'),
    hint: `${purpose} ${t('zoneHint', { zone: systemZone() })}`,
    action: t('apply'),
    initial,
    suggestions: ['UTC', '+08:00', ...Intl.supportedValuesOf('timeZone')],
    check: (text) => text && offsetRule(text),
  });
}

async function askLocalZone(source: SourceRef, change: Change): Promise<void> {
  const zone = await promptForZone(t('localZone'), t('localZonePurpose'), source.timeZone);
  if (zone !== undefined) change({ timeZone: zone || undefined });
}

export async function askShownZone({ shownZone, timeZone }: SourceRef, change: Change): Promise<void> {
  const zone = await promptForZone(t('shownZone'), t('shownZonePurpose'), shownZone ?? timeZone);
  // Without a zone of its own the tab would show the source's, and not this computer's.
  if (zone !== undefined) change({ shownZone: zone || (timeZone && systemZone()) });
}

/** A button that opens a menu of the choices. */
export function chooseFrom<Choice extends string>(
  label: string,
  choices: readonly Choice[],
  choose: (choice: Choice) => void,
): RemedyAction {
  const items = choices.map((choice) => ({ label: choice, run: () => choose(choice) }));
  return { label, run: (event) => showMenu(event, items) };
}

export function readingRemedies(
  remedy: Remedy | undefined,
  source: SourceRef,
  change: Change,
  isFlat: boolean,
): RemedyAction[] {
  const changeFlat = (options: FlatFileOptions): void => change({ flat: { ...source.flat, ...options } });
  const readAs = (label: string, options: FlatFileOptions): RemedyAction => ({ label, run: () => changeFlat(options) });
  switch (remedy) {
    case 'badCells':
      return [readAs(t('treatAsEmpty'), { badCells: 'null' })];
    case 'dateOrder':
      return [readAs(t('readDayFirst'), { dateOrder: 'dmy' }), readAs(t('readMonthFirst'), { dateOrder: 'mdy' })];
    case 'decimalMark':
      return [readAs(t('commaIsDecimal'), { decimalMark: ',' }), readAs(t('pointIsDecimal'), { decimalMark: '.' })];
    case 'dialect':
      return [readAs(t('readAsPlainCsv'), { dialect: 'rfc' }), readAs(t('readAsIotdbCsv'), { dialect: 'iotdb' })];
    case 'encoding':
      return [chooseFrom(t('chooseEncoding'), TEXT_ENCODINGS, (encoding) => changeFlat({ encoding }))];
    case 'timeUnit':
      return [chooseFrom(t('chooseUnit'), unitChoices(isFlat), (choice) => change(chooseUnit(source, choice)))];
    case 'timeZone':
      return [{ label: t('chooseZone'), run: () => void askLocalZone(source, change) }];
    case 'shownZone':
      return [{ label: t('chooseZone'), run: () => void askShownZone(source, change) }];
    default:
      return [];
  }
}
