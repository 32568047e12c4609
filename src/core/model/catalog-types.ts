// The shape of the entries in catalog.ts.

/** The key of one of the window's texts. Where the window has no such text, it is shown as it stands. */
export type Label = string;

/** An option of the command line, of the Spark module and, if it has a `field`, of the window's forms. */
export interface OptionEntry {
  /** Its name on the command line, without the dashes, and in Spark. */
  flag: string;
  help: string;
  /** The values that it takes. With neither these nor a `placeholder`, it is a switch. */
  choices?: readonly (string | number)[];
  /** What the help calls a value that is free text. */
  placeholder?: string;
  /** A switch that giving this option turns on. A form shows the option only once that switch is on. */
  implies?: string;
  field?: {
    label: Label;
    /** By default: "Automatic", and then the option's choices as they are spelled. */
    choices?: readonly (readonly [value: string | number | undefined, label: Label])[];
    /** What a new form starts with. */
    initial?: string | number;
    /** A new export form starts with the value that was last used, even after a restart. */
    isRemembered?: boolean;
  };
}

type ValueOf<Option> = Option extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Option extends { placeholder: string }
    ? string
    : boolean;

/** An object that may hold a value for each option of a table. */
export type OptionValues<Options> = { -readonly [Name in keyof Options]?: ValueOf<Options[Name]> };

/** What a format or a server can do, beyond being read. */
export interface Capabilities<WriteOption extends string = string> {
  /** The options that it takes as a target. Absent if it cannot be written; otherwise its folder has a `target.ts`. */
  writeOptions?: readonly WriteOption[];
  /** The values of those options that mean nothing to it. */
  ignoredValues?: Partial<Record<WriteOption, readonly unknown[]>>;
  /** It holds one value for a name and a time, and not rows. */
  storesSeries?: boolean;
  /** As a target, it compares the rows with what it holds before it writes, and can hand back those that it refuses. */
  plansWrites?: boolean;
  /**
   * All its databases can be copied with their schema, to a server of its kind or to a folder. Its folder has a
   * `backup.ts`. This is the name of the file by which such a backup is known.
   */
  backupFile?: string;
  /** It runs SQL in a dialect of its own, which does not read the selection. */
  ownSql?: boolean;
  /** Its tables are shown as they are stored, and the user may say which columns hold the time and the device. */
  plainTables?: boolean;
  /** Its folder has a `parts.ts`, which divides a selection among the tasks of a cluster. */
  divisible?: boolean;
  /** Its folder has an `inspect.ts`, which shows and checks the layout of its files. */
  inspectable?: boolean;
}

export interface FormatEntry<
  WriteOption extends string = string,
  ReadOption extends string = string,
> extends Capabilities<WriteOption> {
  name: string;
  /** In lower case, without the dot. A new file gets the first. */
  extensions: readonly string[];
  /** Further extensions, which are read but not written. */
  readOnlyExtensions?: readonly string[];
  /** In a folder, a file with one of these is more likely a note than data, and is read only if there is nothing better. */
  noteExtensions?: readonly string[];
  /** A file whose name is that of a data file and one of these changes what the data file holds, as deletions do. */
  sideSuffixes?: readonly string[];
  /** Matches the first bytes, one to a character, of a file whose name does not tell its format. */
  signature?: RegExp;
  readOptions?: readonly ReadOption[];
  /** Its files are lines of text. */
  isText?: boolean;
  /** Its columns have no declared types, so those are guessed from the cells. */
  guessesTypes?: boolean;
  /** So much about its files is guessed that the window shows a preview before it opens one. */
  previewed?: boolean;
  /** `query --format` can print it. Its `target.ts` then also exports `encodeRows`. */
  printable?: boolean;
}

export interface ServerEntry<
  WriteOption extends string = string,
  ConnectionOption extends string = string,
> extends Capabilities<WriteOption> {
  name: string;
  /** A `database` has a folder in core/connectors, a place of `files` has one in core/storage, and a `cluster` runs jobs. */
  role: 'database' | 'files' | 'cluster';
  scheme: string;
  port: number;
  /** Set where an address itself asks for TLS: by another scheme, or by a parameter after its slash. */
  secure?: { scheme: string; port: number } | { parameter: string };
  /** Its address may end in `?name=value&name=value`, as a JDBC URL does. */
  hasQuery?: boolean;
  /** The default user; empty if there is none. Absent if the form asks for no user. */
  user?: string;
  /** The address as the help shows it. */
  example: string;
  /** Absent if it takes no password or token. `targetVariable` comes first for the target of a conversion. */
  secret?: { label: 'password' | 'token'; variable: string; targetVariable?: string };
  connectionOptions: readonly ConnectionOption[];
  /** The form's field for what follows the port. People may type `prefix` before it, which is dropped. */
  path?: { label: Label; placeholder?: string; prefix?: string };
  /** Shown at the top of its form. */
  note?: { label: Label; isWarning?: boolean };
}
