import { ArrowRight, Database, FileText, FolderOpen, Link2, Pencil, Server, X } from 'lucide-react';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { ALL_FORMATS, ALL_SERVERS, serverAt } from '../../core/model/kinds';
import icon from '../../../resources/icon.svg';
import type { Kind } from '../../core/model/kinds';
import { COMMANDS, runCommand } from '../app/commands';
import type { CommandId } from '../app/commands';
import { useApp } from '../state/store';
import { titleOf } from '../state/tab';
import { shortcutLabel } from '../text/shortcut';
import { t } from '../text/text';
import { wordChoices } from '../text/word';
import { Tool } from '../ui/controls';
import { removeConnection } from './connections';
import { connect, openConnection, openSample, openSource } from './open';

const namesOf = (kinds: readonly Kind[]): string => wordChoices(kinds.map(({ name }) => name));

const WAYS_IN: [CommandId, LucideIcon, hint: () => string][] = [
  ['openFiles', FileText, () => namesOf(ALL_FORMATS)],
  ['openFolder', FolderOpen, () => t('openFolderHint')],
  ['connectServer', Server, () => namesOf(ALL_SERVERS)],
  ['openLocation', Link2, () => t('openLocationHint')],
];
const SAMPLE_LINE =
  'M0 30C14 30 16 14 30 14S46 32 60 32 76 15 90 15c6 0 9 4 12 8l3-21 3 27c4 3 7 4 12 4 14 0 16-19 30-19m18 15c4 2 7 3 12 3 14 0 16-17 30-17';

function Entry({
  icon: Icon,
  title,
  detail,
  open,
  children,
}: {
  icon: LucideIcon;
  title: string;
  detail: string;
  open(): void;
  children: ReactNode;
}): ReactNode {
  return (
    <li className="entry">
      <button onClick={open} title={detail}>
        <Icon />
        <span className="clip">{title}</span>
        {detail !== title && (
          <span className="clip clip-start muted">
            <bdi>{detail}</bdi>
          </span>
        )}
      </button>
      {children}
    </li>
  );
}

function RecentSources(): ReactNode {
  const recent = useApp((state) => state.recent);
  return (
    <section aria-label={t('recent')}>
      <h2>{t('recent')}</h2>
      {recent.length === 0 && <p className="muted">{t('dropHint')}</p>}
      <ul>
        {recent.map((source, index) => (
          <Entry
            key={index}
            icon={source.locations[0].includes('://') ? Database : FileText}
            title={titleOf(source)}
            detail={source.locations[0]}
            open={() => openSource(source)}
          >
            <Tool
              icon={X}
              label={t('remove', { name: titleOf(source) })}
              onClick={() => useApp.setState({ recent: recent.toSpliced(index, 1) })}
            />
          </Entry>
        ))}
      </ul>
    </section>
  );
}

function SavedConnections(): ReactNode {
  const connections = useApp((state) => state.connections);
  if (connections.length === 0) return null;
  return (
    <section aria-label={t('savedConnections')}>
      <h2>{t('savedConnections')}</h2>
      <ul>
        {connections.map((saved) => (
          <Entry
            key={saved.name}
            icon={Server}
            title={saved.name}
            detail={saved.location}
            open={() => void (serverAt(saved.location, 'cluster') ? connect : openConnection)(saved)}
          >
            <Tool icon={Pencil} label={t('editNamed', { name: saved.name })} onClick={() => void connect(saved)} />
            <Tool icon={X} label={t('remove', { name: saved.name })} onClick={() => removeConnection(saved)} />
          </Entry>
        ))}
      </ul>
    </section>
  );
}

export function StartPage(): ReactNode {
  return (
    <div className="start">
      <div className="start-title">
        <img src={icon} alt="" width={52} height={52} />
        <div>
          <h1>Tidescope</h1>
          <p className="muted">{t('tagline')}</p>
        </div>
      </div>
      <div className="ways-in">
        {WAYS_IN.map(([id, Icon, hint]) => (
          <button key={id} className="card" onClick={() => runCommand(id)}>
            <span className="row">
              <Icon />
              <span className="grow" />
              <kbd>{shortcutLabel(COMMANDS[id].shortcut!)}</kbd>
            </span>
            <strong>{t(id)}</strong>
            <span className="muted">{hint()}</span>
          </button>
        ))}
      </div>
      <button className="card sample" onClick={openSample}>
        <span className="grow">
          <strong>{t('openSample')}</strong>
          <span className="muted">{t('sampleHint')}</span>
        </span>
        <svg viewBox="0 0 210 36" className="sample-line" aria-hidden>
          <path d={SAMPLE_LINE} />
        </svg>
        <ArrowRight />
      </button>
      <div className="start-lists">
        <RecentSources />
        <SavedConnections />
      </div>
    </div>
  );
}
