// Finds entries of the catalog. Code outside a kind's own folder asks an entry what it can do, and never what it is.
import { FOLDER_FORMAT, FORMATS, SERVERS } from './catalog';
import type { ConnectionOption, ReadOption, WriteOption } from './catalog';
import type { FormatEntry, ServerEntry } from './catalog-types';

type KindsWith<Entries, Trait> = { [Key in keyof Entries]: Entries[Key] extends Trait ? Key : never }[keyof Entries];

export type FormatKind = keyof typeof FORMATS;
export type ServerKind = keyof typeof SERVERS;
/** A format of rows. */
export type FlatKind = Exclude<FormatKind, KindsWith<typeof FORMATS, { storesSeries: true }>>;
export type SourceKind = FormatKind | KindsWith<typeof SERVERS, { role: 'database' }>;
export type TargetKind = KindsWith<typeof FORMATS & typeof SERVERS, { writeOptions: unknown }>;

export type Format = FormatEntry<WriteOption, ReadOption> & { kind: FormatKind };
export type Server = ServerEntry<WriteOption, ConnectionOption> & { kind: ServerKind };
/** What can be a source, and perhaps a target: a format, or a server. */
export type Kind = Format | Server;

export const ALL_FORMATS = Object.entries(FORMATS).map(([kind, entry]) => ({ ...entry, kind }) as Format);
export const ALL_SERVERS = Object.entries(SERVERS).map(([kind, entry]) => ({ ...entry, kind }) as Server);
export const FLAT_FORMATS = ALL_FORMATS.filter(({ storesSeries }) => !storesSeries);
export const WRITABLE_FORMATS = ALL_FORMATS.filter(({ writeOptions }) => writeOptions);
export const WRITABLE_SERVERS = ALL_SERVERS.filter(({ writeOptions }) => writeOptions);
/** The servers whose databases can all be copied at once. */
export const BACKED_UP_SERVERS = ALL_SERVERS.filter(({ backupFile }) => backupFile);

export const formatNamed = (kind: FormatKind): Format => ALL_FORMATS.find((format) => format.kind === kind)!;
export const serverNamed = (kind: ServerKind): Server => ALL_SERVERS.find((server) => server.kind === kind)!;
export const kindNamed = (kind: FormatKind | ServerKind): Kind =>
  Object.hasOwn(FORMATS, kind) ? formatNamed(kind as FormatKind) : serverNamed(kind as ServerKind);
export const isServer = (kind: Kind): kind is Server => 'scheme' in kind;

export const takesReadOption = (kind: SourceKind, option: ReadOption): boolean =>
  ALL_FORMATS.some((format) => format.kind === kind && format.readOptions?.includes(option));

/** Whether a target makes use of an option with this value. */
export const takesWriteOption = (kind: Kind, option: WriteOption, value: unknown): boolean =>
  Boolean(kind.writeOptions?.includes(option)) && !kind.ignoredValues?.[option]?.includes(value);

export const folderFormat = formatNamed(FOLDER_FORMAT);

export const readableExtensions = ({ extensions, readOnlyExtensions = [] }: Format): string[] => [
  ...extensions,
  ...readOnlyExtensions,
];

export const withoutLastSeparator = (location: string): string => location.replace(/[/\\]+$/, '');

/** Which of the extensions ends a path or a glob. An extension may have dots of its own; a name is never all extension. */
export function matchExtension(location: string, extensions: readonly string[]): string | undefined {
  const name = withoutLastSeparator(location).split('/').at(-1)!.toLowerCase();
  return extensions.find((extension) => name.length > extension.length + 1 && name.endsWith(`.${extension}`));
}

/** File dialogs know only the last part of an extension such as csv.gz. */
export const dialogExtensions = (extensions: readonly string[]): string[] => [
  ...new Set(extensions.map((extension) => extension.replace(/^.*\./, ''))),
];

/** The format in which a file of this name is read. */
export const formatAt = (location: string): Format | undefined =>
  ALL_FORMATS.find((format) => matchExtension(location, readableExtensions(format)));

/** The format in which a file of this name is written. */
export const writtenFormatAt = (location: string): Format | undefined =>
  WRITABLE_FORMATS.find(({ extensions }) => matchExtension(location, extensions));

export function flatKindOf(location: string): FlatKind | undefined {
  const format = formatAt(location);
  return format?.storesSeries ? undefined : (format?.kind as FlatKind | undefined);
}

/** `hdfs` for hdfs://host/a, whether or not the catalog has it; undefined for a local path. */
export const schemeOf = (location: string): string | undefined =>
  /^(?:jdbc:)?([a-z][a-z0-9+]+):\/\//i.exec(location)?.[1].toLowerCase();

/** The scheme and the default port of a server whose address asks for TLS by its scheme. */
export const secureSchemeOf = ({ secure }: Server): { scheme: string; port: number } | undefined =>
  secure && 'scheme' in secure ? secure : undefined;

/** The parameter by which a server's address asks for TLS, if it has parameters. */
export const secureParameterOf = ({ secure }: Server): string | undefined =>
  secure && 'parameter' in secure ? secure.parameter : undefined;

export const serverWithScheme = (scheme: string): Server | undefined =>
  ALL_SERVERS.find((server) => server.scheme === scheme || secureSchemeOf(server)?.scheme === scheme);

export const serverWithRole = (role: Server['role']): Server => ALL_SERVERS.find((server) => server.role === role)!;

/** The kind of server that an address names; with a `role`, only if the server has it. */
export function serverAt(location: string, role?: Server['role']): Server | undefined {
  const server = serverWithScheme(schemeOf(location.trimStart()) ?? '');
  return role === undefined || server?.role === role ? server : undefined;
}

/** Whether SQL over this source is sent to it, in its own dialect. */
export const hasOwnSql = (location: string): boolean => serverAt(location)?.ownSql === true;

/** The server that a target's address names, if rows can be written to it. */
export const targetServerAt = (location: string): Server | undefined =>
  WRITABLE_SERVERS.find((server) => server === serverAt(location));

/** What a target is written as. A name that tells nothing is that of a folder. */
export const targetKindAt = (location: string): Kind =>
  targetServerAt(location) ?? writtenFormatAt(location) ?? folderFormat;

/** "a, b or c", or with another last word. */
export const joinWords = (words: readonly string[], last = 'or'): string =>
  words.length > 1 ? `${words.slice(0, -1).join(', ')} ${last} ${words.at(-1)}` : words.join('');
