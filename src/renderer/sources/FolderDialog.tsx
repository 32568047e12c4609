// Browses a server's folders, to open something or to name a target.
import { ArrowUp, File, Folder } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { formatAddress, parseAddress } from '../../core/model/address';
import { folderFormat } from '../../core/model/kinds';
import type { FolderEntry } from '../../core/model/protocol';
import type { ConnectionOptions } from '../../core/model/selection';
import { systemZone } from '../../core/model/time-zone';
import { formatTime } from '../../core/model/time-text';
import { useRequest } from '../engine/use-request';
import { formatBytes } from '../text/format';
import { t } from '../text/text';
import { TextField, Tool } from '../ui/controls';
import { Dialog } from '../ui/Dialog';
import type { Closable } from '../ui/overlays';
import { Failure, Waiting } from '../ui/panels';
import { VirtualTree } from '../ui/VirtualTree';

interface Props extends Closable<string> {
  start: string;
  connection: ConnectionOptions | undefined;
  /** The name to suggest, when a target is being chosen. */
  saveAs?: string;
}

const compareEntries = (a: FolderEntry, b: FolderEntry): number =>
  Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name, 'en', { numeric: true });

function EntryCells({ entry: { name, isFolder, sizeBytes, modifiedMs } }: { entry: FolderEntry }): ReactNode {
  return (
    <>
      {isFolder ? <Folder className="kind" /> : <File className="kind" />}
      <span className="clip grow">{name}</span>
      <span className="figure" style={{ width: 80 }}>
        {!isFolder && formatBytes(sizeBytes)}
      </span>
      <span className="figure" style={{ width: 130 }}>
        {formatTime(BigInt(Math.round(modifiedMs)), { unit: 'ms', zone: systemZone() }).slice(0, 16)}
      </span>
    </>
  );
}

interface EntriesProps {
  entries: FolderEntry[];
  /** The name of the entry to mark. */
  chosen: string;
  choose(entry: FolderEntry): void;
  /** For Enter, and for a double click on a file. */
  activate(entry: FolderEntry): void;
}

function Entries({ entries, chosen, choose, activate }: EntriesProps): ReactNode {
  return (
    <VirtualTree<FolderEntry & { id: string }>
      label={t('folderContents')}
      empty={t('emptyFolder')}
      source={{
        load: async () => ({
          items: entries.toSorted(compareEntries).map((entry) => ({ ...entry, id: entry.name })),
          more: false,
        }),
        isBranch: () => false,
        opensItself: false,
      }}
      attributes={(entry) => ({
        'aria-selected': entry.name === chosen,
        onClick: () => choose(entry),
        onDoubleClick: () => !entry.isFolder && activate(entry),
      })}
      onKey={(entry, key) => {
        if (key === 'Enter') activate(entry);
        return key === 'Enter';
      }}
    >
      {(entry) => <EntryCells entry={entry} />}
    </VirtualTree>
  );
}

export default function FolderDialog({ start, connection, saveAs, close }: Props): ReactNode {
  const server = parseAddress(start)!;
  const [folder, setFolder] = useState(server.path || '/');
  const [typed, setTyped] = useState<string>();
  const [name, setName] = useState(saveAs ?? '');
  const locationOf = (path: string): string => formatAddress({ ...server, path });
  const below = (child: string): string => `${folder.replace(/\/+$/, '')}/${child}`;
  const listing = useRequest('listFolder', { location: locationOf(folder), connection });

  function go(path: string): void {
    setFolder(path.startsWith('/') ? path : `/${path}`);
    setTyped(undefined);
    if (!saveAs) setName('');
  }
  const choose = (entry: FolderEntry): void => (entry.isFolder ? go(below(entry.name)) : setName(entry.name));
  const activate = (entry: FolderEntry): void =>
    entry.isFolder ? choose(entry) : close(locationOf(below(entry.name)));
  const run = (): void =>
    typed === undefined ? close(locationOf(name.trim() ? below(name.trim()) : folder)) : go(typed);
  function actionLabel(): string {
    if (typed !== undefined) return t('go');
    if (saveAs) return t('choose');
    return t(name.trim() ? 'open' : 'openThisFolder');
  }

  return (
    <Dialog
      title={locationOf('')}
      close={close}
      widthPx={680}
      action={{ label: actionLabel(), run, disabled: Boolean(saveAs) && !name.trim() }}
    >
      <TextField label={t('folder')} value={typed ?? folder} onChange={setTyped}>
        <Tool
          icon={ArrowUp}
          label={t('parentFolder')}
          disabled={folder === '/'}
          onClick={() => go(folder.replace(/\/[^/]+\/*$/, ''))}
        />
      </TextField>
      <div className="listing">
        {listing.error && <Failure error={listing.error} retry={listing.retry} />}
        {listing.loading && <Waiting label={t('loading')} />}
        {listing.reply && <Entries entries={listing.reply} chosen={name} choose={choose} activate={activate} />}
      </div>
      <TextField
        label={t(saveAs ? 'name' : 'nameOrPattern')}
        placeholder={saveAs ? undefined : `*.${folderFormat.extensions[0]}`}
        value={name}
        onChange={setName}
      />
    </Dialog>
  );
}
