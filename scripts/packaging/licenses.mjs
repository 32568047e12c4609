// The licences that go into every package: ours, and those of the npm packages that it bundles or carries.
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { filesBelow, manifestIn, ROOT } from './files.mjs';

const LICENSE_FILE = /^(licen[cs]e|notice|copying)/i;
const IMPORTED_PACKAGE = /\b(?:from |import[ (]|url\()'((?:@[\w.-]+\/)?[\w.-]+)/g;

/** The packages that the source imports, or that a style sheet takes a font from. Electron brings its own licence files. */
function importedPackages() {
  const { dependencies, devDependencies } = manifestIn(ROOT);
  const imported = filesBelow(path.join(ROOT, 'src')).flatMap((file) =>
    Array.from(readFileSync(file, 'utf8').matchAll(IMPORTED_PACKAGE), ([, name]) => name),
  );
  const bundled = Object.keys(devDependencies).filter((name) => imported.includes(name) && name !== 'electron');
  return [...Object.keys(dependencies), ...bundled];
}

/** Where Node would find a package from the folder `user`. An optional one for another system is nowhere. */
function findPackage(name, user) {
  const folder = path.join(user, 'node_modules', name);
  if (existsSync(folder)) return folder;
  return user === ROOT ? undefined : findPackage(name, path.dirname(user));
}

/** The folders of these packages and of all that they depend on. */
function withDependencies(names) {
  const folders = new Set(names.map((name) => findPackage(name, ROOT)));
  // A set's iterator also visits what is added on the way.
  for (const folder of folders) {
    const { dependencies, optionalDependencies } = manifestIn(folder);
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
      const found = findPackage(name, folder);
      if (found && !name.startsWith('@types/')) folders.add(found);
    }
  }
  return [...folders].sort();
}

/** Some packages name their licence and hold no text of it. */
function noticeOf(folder) {
  const { name, version, license = 'see below' } = manifestIn(folder);
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENSE_FILE.test(entry.name))
    .map((entry) => readFileSync(path.join(folder, entry.name), 'utf8').trim());
  return [`======== ${name} ${version} (${license})`, ...texts].join('\n\n');
}

export function writeLicenses(resourcesFolder) {
  // The compiler is not shipped, but parts of its standard library are compiled into the kernels.
  const folders = [...withDependencies(importedPackages()), findPackage('assemblyscript', ROOT)];
  const notices = ['Tidescope is built with these packages.', ...folders.map(noticeOf)];
  writeFileSync(path.join(resourcesFolder, 'LICENSES.libraries.txt'), `${notices.join('\n\n')}\n`);
  copyFileSync(path.join(ROOT, 'LICENSE'), path.join(resourcesFolder, 'LICENSE.txt'));
}
