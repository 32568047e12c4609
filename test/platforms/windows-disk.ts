// A temporary folder that behaves as a drive of Windows does, for the modules that a test mocks with it.
// The drive is C:, the working folder is C:\data, and that folder is also the share \\pc\data.
const fs = process.getBuiltinModule('node:fs');
const { win32, join } = process.getBuiltinModule('node:path');
const { tmpdir } = process.getBuiltinModule('node:os');

const top = fs.mkdtempSync(join(tmpdir(), 'tidescope-test-'));
const failure = (code: string) => Object.assign(new Error(code), { code });

export const path = { ...win32, resolve: (...parts: string[]) => win32.resolve('C:\\data', ...parts) };

/** The real path behind a path of Windows, in which case does not count. */
function realPath(location: string): string {
  const onDrive = path
    .resolve(location)
    .replace(/^\\\\\?\\/, '')
    .replace(/^\\\\pc\\data/i, 'C:\\data');
  if (!/^c:/i.test(onDrive) || /[*?]/.test(onDrive)) throw failure('ENOENT');
  return onDrive
    .slice(2)
    .split('\\')
    .reduce((folder, name) => {
      const names = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(folder) : [];
      return join(folder, names.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name);
    }, top);
}

/** The real path of each open descriptor. */
const opened = new Map<number, string>();

export const disk = {
  /** Called when a rename has been refused. */
  onRefusal: () => {},
  /** Leaves only these files, each of which holds its own name. */
  reset(...files: string[]): void {
    disk.onRefusal = () => {};
    opened.clear();
    for (const name of fs.readdirSync(top)) fs.rmSync(join(top, name), { recursive: true });
    for (const file of files) {
      fs.mkdirSync(realPath(path.dirname(file)), { recursive: true });
      fs.writeFileSync(realPath(file), file);
    }
  },
  read: (file: string): string => fs.readFileSync(realPath(file), 'utf8'),
  list: (folder: string): string[] => fs.readdirSync(realPath(folder)).sort(),
  link: (from: string, to: string): void => fs.linkSync(realPath(from), realPath(to)),
  isOpen: (file: string): boolean => [...opened.values()].includes(realPath(file)),
  remove: (): void => fs.rmSync(top, { recursive: true }),
};

const translated = (module, names: string[]) =>
  Object.fromEntries(names.map((name) => [name, (location, ...rest) => module[name](realPath(location), ...rest)]));

function renameSync(from: string, to: string): void {
  const [source, target] = [realPath(from), realPath(to)];
  if ([...opened.values()].some((file) => file === target || file.startsWith(join(source, '/')))) {
    disk.onRefusal();
    throw failure('EPERM');
  }
  fs.renameSync(source, target);
}

export const syncFunctions = {
  ...fs,
  ...translated(fs, ['existsSync', 'mkdirSync', 'readFileSync', 'writeFileSync']),
  renameSync,
  statSync(location: string, options?) {
    if (/System Volume Information$/.test(location)) throw failure('EPERM');
    return fs.statSync(realPath(location), options);
  },
  openSync(location: string, flags: string): number {
    const descriptor = fs.openSync(realPath(location), flags);
    opened.set(descriptor, realPath(location));
    return descriptor;
  },
  closeSync(descriptor: number): void {
    opened.delete(descriptor);
    fs.closeSync(descriptor);
  },
};

export const promisedFunctions = {
  ...translated(fs.promises, ['readdir', 'mkdir', 'rm', 'stat', 'chmod']),
  rename: async (from: string, to: string) => renameSync(from, to),
  // Some drives cannot tell a file's own spelling, and this is how they say so.
  realpath: () => Promise.reject(failure('EISDIR')),
  async open(location: string, flags: string, mode?: number) {
    const handle = await fs.promises.open(realPath(location), flags, mode);
    const { fd, close } = handle;
    opened.set(fd, realPath(location));
    return Object.assign(handle, {
      close(): Promise<void> {
        opened.delete(fd);
        return close();
      },
    });
  },
};
