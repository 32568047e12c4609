// npm run package [-- TARGET...]: builds the packages for this system, or those named, into release/.
// A package holds the official Electron. Only TIDESCOPE_ELECTRON=fallback makes one of the fallback, and its
// file name says so. A failed download is an error.
// electron-builder makes the app's folder, and downloads a tool for each kind of package. On Linux the system's own tools
// make the .deb and the .tar.gz, so that those need no such download.
import { build, Platform } from 'electron-builder';
import { mkdirSync, mkdtempSync, renameSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { FALLBACK, fallbackDistribution } from './electron.mjs';
import { DEBIAN_ARCHITECTURE, writeDeb } from './packaging/deb.mjs';
import { manifestIn, ROOT } from './packaging/files.mjs';
import { writeLicenses } from './packaging/licenses.mjs';
import { writeTarball } from './packaging/tarball.mjs';

const LINUX_TARGETS = ['tar.gz', 'deb', 'AppImage'];
const OWN_TARGETS = {
  deb: { write: writeDeb, arch: DEBIAN_ARCHITECTURE },
  'tar.gz': { write: writeTarball, arch: process.arch },
};

const usesFallback = process.env.TIDESCOPE_ELECTRON === 'fallback';
const output = path.resolve(process.env.TIDESCOPE_RELEASE_FOLDER || 'release');
const fileName = (version, os, arch, extension) =>
  `tidescope-${version}-${os}-${arch}${usesFallback ? '-fallback-electron' : ''}.${extension}`;

/**
 * Builds these targets, or with none those of electron-builder.yml. Unless `prepackaged` names the app's folder, it makes
 * that first, and resolves with its path.
 */
async function runBuilder(targets, prepackaged) {
  let appFolder;
  const config = {
    extends: path.resolve('electron-builder.yml'),
    directories: { output },
    artifactName: fileName('${version}', '${os}', '${arch}', '${ext}'),
    afterPack({ appOutDir, packager }) {
      appFolder = appOutDir;
      writeLicenses(packager.getResourcesDir(appOutDir));
    },
  };
  if (usesFallback)
    Object.assign(config, { electronDist: await fallbackDistribution(), electronVersion: FALLBACK.electron });
  if (process.env.TIDESCOPE_HOMEPAGE) config.extraMetadata = { homepage: process.env.TIDESCOPE_HOMEPAGE };
  await build({ targets: Platform.current().createTarget(targets), prepackaged, config, publish: 'never' });
  return appFolder;
}

/** The package gets its place only when it is whole. */
async function writeOwnTarget(target, appFolder) {
  const { write, arch } = OWN_TARGETS[target];
  const name = fileName(manifestIn(ROOT).version, 'linux', arch, target);
  const [drafts, file] = [mkdtempSync(path.join(output, '.draft-')), path.join(output, name)];
  try {
    mkdirSync(path.join(drafts, 'tree'));
    await write(appFolder, path.join(drafts, name), path.join(drafts, 'tree'));
    renameSync(path.join(drafts, name), file);
  } finally {
    rmSync(drafts, { recursive: true });
  }
  return `Made ${file} (${Math.round(statSync(file).size / 1e6)} MB).`;
}

/** A target that fails does not stop the others. Resolves with how it went, and a line that says so. */
async function attempt(target, work) {
  try {
    return { line: await work };
  } catch (error) {
    return { line: `Could not make ${target}: ${error.message.trim()}`, failed: true };
  }
}

async function packageForLinux(targets) {
  const own = targets.filter((target) => Object.hasOwn(OWN_TARGETS, target));
  const others = targets.filter((target) => !own.includes(target) && target !== 'dir');
  const appFolder = await runBuilder(['dir']);
  const outcomes = await Promise.all(own.map((target) => attempt(target, writeOwnTarget(target, appFolder))));
  for (const target of others) {
    // A target for another processor, such as AppImage:arm64, needs a folder of its own.
    const prepackaged = target.includes(':') ? undefined : appFolder;
    const building = runBuilder([target], prepackaged).then(() => `Made ${target} in ${output}.`);
    outcomes.push(await attempt(`${target}, for which electron-builder downloads its tools`, building));
  }
  for (const { line } of outcomes) console.error(line);
  // Setting process.exitCode is not enough, because electron-builder's clean-up ends the process with 0.
  if (outcomes.some(({ failed }) => failed)) process.exit(1);
}

// Those who install a package must be able to read it.
process.umask(0o022);
if (usesFallback)
  console.error(`Packaging the fallback Electron ${FALLBACK.electron}, which gets no security updates.`);
// In electron-builder's notation, deb:x64 is the same as deb on an x64 machine.
const named = process.argv.slice(2).map((target) => target.replace(new RegExp(`:${process.arch}$`), ''));
if (process.platform === 'linux') await packageForLinux(named.length ? named : LINUX_TARGETS);
else await runBuilder(named.length ? named : undefined);
