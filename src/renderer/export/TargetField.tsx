// Where an export goes: typed, chosen in the system's dialog, or chosen on a server.
import type { ReactNode } from 'react';
import type { TargetFormat, TargetRef } from '../../core/model/export';
import { dialogExtensions, ALL_SERVERS, isServer, kindNamed } from '../../core/model/kinds';
import type { Format, Server } from '../../core/model/kinds';
import { desktop } from '../desktop';
import { baseName } from '../state/tab';
import { t } from '../text/text';
import { TextField } from '../ui/controls';
import { show } from '../ui/overlays';

const PLACES_OF_FILES = ALL_SERVERS.filter(({ role }) => role === 'files');

type Place = Pick<TargetRef, 'location' | 'connection'>;

export async function chooseLocalFile({ name, extensions }: Format, current: string): Promise<Place | undefined> {
  const suggestion = current.includes('://') ? baseName(current) : current;
  const location = await desktop.call('chooseToSave', suggestion, [{ name, extensions: dialogExtensions(extensions) }]);
  return location ? { location, connection: undefined } : undefined;
}

async function chooseServer(servers: Server[]): Promise<Place | undefined> {
  const chosen = await show(import('../sources/ConnectionDialog'), { servers });
  return chosen && { location: chosen.location, connection: chosen.connection };
}

async function chooseRemoteFile(current: string): Promise<Place | undefined> {
  const server = await chooseServer(PLACES_OF_FILES);
  if (!server) return undefined;
  const { location: start, connection } = server;
  const location = await show(import('../sources/FolderDialog'), { start, connection, saveAs: baseName(current) });
  return location ? { location, connection } : undefined;
}

interface Props {
  format: TargetFormat;
  location: string;
  change(changes: Partial<TargetRef>): void;
}

export function TargetField({ format, location, change }: Props): ReactNode {
  const kind = kindNamed(format);
  const button = (label: string, choose: () => Promise<Place | undefined>): ReactNode => (
    <button type="button" className="button" onClick={() => void choose().then((place) => place && change(place))}>
      {label}
    </button>
  );
  return (
    <TextField label={t('target')} value={location} onChange={(typed) => change({ location: typed })} autoFocus>
      {isServer(kind) ? (
        button(t('serverEllipsis'), () => chooseServer([kind]))
      ) : (
        <>
          {button(t('browse'), () => chooseLocalFile(kind, location))}
          {button(`${PLACES_OF_FILES[0].name}…`, () => chooseRemoteFile(location))}
        </>
      )}
    </TextField>
  );
}
