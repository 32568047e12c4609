import { ArrowLeft, ShieldCheck } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import type { FileLayout, FileSummary } from '../../core/model/inspection';
import type { Clock } from '../../core/model/time';
import { startCheck } from '../damage/check';
import { CheckPanel } from '../damage/CheckPanel';
import { useLosses } from '../damage/losses';
import { useRequest } from '../engine/use-request';
import type { Loss } from '../state/link';
import { updateTab } from '../state/store';
import { baseName } from '../state/tab';
import type { Tab } from '../state/tab';
import { formatBytes, joinParts } from '../text/format';
import { formatCount, t } from '../text/text';
import { word } from '../text/word';
import { CheckField, Message, Select, Tool } from '../ui/controls';
import { showText } from '../ui/overlays';
import { Failure, Waiting } from '../ui/panels';
import { ByteMap } from './ByteMap';
import { LayoutTree } from './LayoutTree';

const fileLabel = ({ location, sizeBytes, problem, sealed }: FileSummary, losses: Loss[]): string =>
  joinParts(
    baseName(location),
    formatBytes(sizeBytes),
    problem || losses.some(({ file }) => file === location) ? t('damaged') : !sealed && t('unsealed'),
  );

function Facts({ layout }: { layout: FileLayout }): ReactNode {
  const facts = [
    [t('version'), layout.version === undefined ? '–' : `v${layout.version}`],
    [t('state'), t(layout.sealed ? 'sealed' : 'unsealed')],
    [t('size'), formatBytes(layout.sizeBytes)],
    [t('devices'), formatCount(layout.devices)],
    [t('series'), formatCount(layout.series)],
    [t('chunkGroups'), formatCount(layout.chunkGroups)],
    [t('chunks'), formatCount(layout.chunks)],
    [t('deletions'), formatCount(layout.deletions)],
  ];
  return (
    <dl className="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export default function Inspector({ tab, clock }: { tab: Tab; clock: Clock }): ReactNode {
  const { source } = tab;
  const files = useRequest('files', { source });
  const [chosen, setChosen] = useState<string>();
  const file = (files.reply?.find(({ location }) => location === chosen) ?? files.reply?.[0])?.location;
  const answer = useRequest('layout', file === undefined ? undefined : { source, file });
  const layout = answer.reply;
  const known = useLosses(tab);
  const losses = known.filter((loss) => loss.file === file);
  const [wantsOnlyDamaged, setOnlyDamaged] = useState(false);
  const onlyDamaged = wantsOnlyDamaged && losses.length > 0;
  function showInFile(location: string): void {
    setChosen(location);
    setOnlyDamaged(true);
  }
  const failed = files.error ? files : answer;
  const properties = Object.entries(layout?.properties ?? {})
    .map(([name, value]) => `${name} = ${value}`)
    .join('\n');
  return (
    <section className="pane inspector" aria-label={t('inspector')}>
      <div className="toolbar">
        <Tool
          icon={ArrowLeft}
          label={t('backToData')}
          spelled
          onClick={() => updateTab(tab.id, { panel: undefined })}
        />
        <h2>{t('inspector')}</h2>
        {file && files.reply!.length > 1 && (
          <Select
            label={t('file')}
            value={file}
            options={files.reply!.map((one) => [one.location, fileLabel(one, known)] as const)}
            onChange={setChosen}
          />
        )}
        <span className="clip clip-start grow muted selectable">
          <bdi>{file}</bdi>
        </span>
        {losses.length > 0 && (
          <CheckField role="switch" label={t('onlyDamaged')} checked={onlyDamaged} onChange={setOnlyDamaged} />
        )}
        {files.reply && <Tool icon={ShieldCheck} label={t('check')} spelled onClick={() => startCheck(tab)} />}
        {properties && (
          <button className="link" onClick={() => showText(t('properties'), properties)}>
            {t('properties')}
          </button>
        )}
      </div>
      {files.reply && <CheckPanel tab={tab} showInFile={showInFile} />}
      {failed.error && <Failure error={failed.error} retry={failed.retry} />}
      {(files.loading || answer.loading) && (
        <Waiting label={t('loading')} progress={answer.progress} cancel={(files.loading ? files : answer).cancel} />
      )}
      {layout && (
        <>
          {layout.problem && (
            <div className="notices">
              <Message level="loss">{word(layout.problem, clock)}</Message>
            </div>
          )}
          <Facts layout={layout} />
          {!onlyDamaged && <ByteMap layout={layout} />}
          <LayoutTree
            key={String(onlyDamaged)}
            source={source}
            file={file!}
            clock={clock}
            losses={losses}
            onlyDamaged={onlyDamaged}
          />
        </>
      )}
    </section>
  );
}
