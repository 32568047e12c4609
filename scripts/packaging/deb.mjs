// The .deb, made with the system's dpkg-deb.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { copyApp, entriesBelow, filesBelow, manifestIn, ROOT, runTool, setPublicModes } from './files.mjs';

export const DEBIAN_ARCHITECTURE = { x64: 'amd64', arm: 'armhf' }[process.arch] ?? process.arch;

/** The files in resources/linux name this folder too. */
const APP_FOLDER = 'opt/Tidescope';

/**
 * Debian 13 and Ubuntu 24.04 have added "t64" to some names. The new name comes first, because on Ubuntu 24.04 the old
 * `libasound2` can also stand for an emulation that lacks functions of the real library.
 */
const eitherName = (name) => `${name}t64 | ${name}`;

/** What Electron and the native modules link to. e2e/package.spec.ts compares this list with dpkg-shlibdeps. */
const DEPENDS = [
  'libc6 (>= 2.25)',
  ...['libgcc-s1', 'libstdc++6', 'libdbus-1-3', 'libexpat1', 'libnspr4', 'libnss3', 'libudev1'],
  ...['libcairo2', 'libdrm2', 'libgbm1', 'libpango-1.0-0', 'libxkbcommon0'],
  ...['libx11-6', 'libxcb1', 'libxcomposite1', 'libxdamage1', 'libxext6', 'libxfixes3', 'libxrandr2'],
  ...['libasound2', 'libcups2', 'libglib2.0-0', 'libgtk-3-0'].map(eitherName),
  ...['libatk1.0-0', 'libatk-bridge2.0-0', 'libatspi2.0-0'].map(eitherName),
  // Chromium loads this one as it starts, and without it ends with no message.
  'libx11-xcb1',
];

/** These serve file associations, the graphics card, Kerberos, remembered passwords and "Show in folder". */
const RECOMMENDS = ['desktop-file-utils', 'libgl1', 'libgssapi-krb5-2', 'libsecret-1-0', 'xdg-utils'];

const DESCRIPTION = `browse, chart, query and convert time-series data
 Tidescope opens Apache TsFile, CSV, Parquet and other files, on disk or in
 HDFS, and reads from IoTDB and DolphinDB servers. It has a window, and the
 command line "tidescope".`;

const resource = (name) => readFileSync(path.join(ROOT, 'resources', name));
const completion = (shell) => execFileSync(process.execPath, [path.join(ROOT, 'dist/cli.js'), 'completion', shell]);

/** What the desktop and the shells need, by where it is installed. */
function systemFiles() {
  const icons = filesBelow(path.join(ROOT, 'resources/linux/icons')).map((file) => {
    const size = path.basename(file, '.png');
    return [`usr/share/icons/hicolor/${size}x${size}/apps/tidescope.png`, readFileSync(file)];
  });
  return {
    ...Object.fromEntries(icons),
    'usr/share/icons/hicolor/512x512/apps/tidescope.png': resource('icon.png'),
    'usr/share/icons/hicolor/scalable/apps/tidescope.svg': resource('icon.svg'),
    'usr/share/applications/tidescope.desktop': resource('linux/tidescope.desktop'),
    'usr/share/mime/packages/tidescope.xml': resource('linux/mime-types.xml'),
    'usr/share/bash-completion/completions/tidescope': completion('bash'),
    'usr/share/zsh/vendor-completions/_tidescope': completion('zsh'),
    'usr/share/fish/vendor_completions.d/tidescope.fish': completion('fish'),
    'usr/share/doc/tidescope/copyright': resource('linux/copyright'),
    'usr/share/tidescope/apparmor-profile': resource('linux/apparmor-profile'),
  };
}

/** As dpkg counts it: each file is rounded up to a kibibyte, and a folder or link is one. */
function installedKibibytes(tree) {
  const sizes = entriesBelow(tree).map((entry) => (entry.isFile ? Math.ceil(lstatSync(entry.path).size / 1024) : 1));
  return sizes.reduce((sum, size) => sum + size);
}

function controlText(tree) {
  const fields = {
    Package: 'tidescope',
    // A tilde sorts 1.0.0~beta before 1.0.0.
    Version: manifestIn(ROOT).version.replaceAll('-', '~'),
    Architecture: DEBIAN_ARCHITECTURE,
    Maintainer: 'Tidescope maintainers',
    'Installed-Size': installedKibibytes(tree),
    Depends: DEPENDS.join(', '),
    Recommends: RECOMMENDS.join(', '),
    Suggests: 'fonts-noto-cjk',
    Section: 'science',
    Priority: 'optional',
    Homepage: process.env.TIDESCOPE_HOMEPAGE,
    Description: DESCRIPTION,
  };
  return Object.entries(fields)
    .map(([name, value]) => (value ? `${name}: ${value}\n` : ''))
    .join('');
}

function checksumsText(tree) {
  const md5 = (file) => createHash('md5').update(readFileSync(file)).digest('hex');
  return filesBelow(tree)
    .map((file) => `${md5(file)}  ${path.relative(tree, file)}\n`)
    .join('');
}

/** Writes `file`. The package is laid out in the empty folder `tree`. */
export async function writeDeb(appFolder, file, tree) {
  function place(name) {
    mkdirSync(path.dirname(path.join(tree, name)), { recursive: true });
    return path.join(tree, name);
  }
  for (const [name, content] of Object.entries(systemFiles())) writeFileSync(place(name), content);
  symlinkSync(`/${APP_FOLDER}/resources/bin/tidescope`, place('usr/bin/tidescope'));
  setPublicModes(tree);
  copyApp(appFolder, place(APP_FOLDER));

  // These two describe the tree, so they are made before DEBIAN is in it.
  const descriptions = { control: controlText(tree), md5sums: checksumsText(tree) };
  for (const [name, text] of Object.entries(descriptions)) writeFileSync(place(`DEBIAN/${name}`), text);
  for (const name of ['postinst', 'postrm'])
    writeFileSync(place(`DEBIAN/${name}`), resource(`linux/${name}`), { mode: 0o755 });
  setPublicModes(place('DEBIAN'));
  await runTool('dpkg-deb', ['--root-owner-group', '-Zzstd', '-z9', '--build', tree, file]);
}
