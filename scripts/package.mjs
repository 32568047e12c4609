// npm run package [-- TARGET...]: builds the targets of electron-builder.yml, or those named, into release/.
// A package holds the official Electron. Only TIDESCOPE_ELECTRON=fallback makes one of the fallback, and its
// file name says so. A failed download is an error.
import { build, Platform } from 'electron-builder';
import path from 'node:path';
import { FALLBACK, fallbackDistribution } from './electron.mjs';

const targets = process.argv.slice(2);
const config = { extends: path.resolve('electron-builder.yml') };
if (process.env.TIDESCOPE_ELECTRON === 'fallback') {
  console.error(`Packaging the fallback Electron ${FALLBACK.electron}, which gets no security updates.`);
  Object.assign(config, {
    electronDist: await fallbackDistribution(),
    electronVersion: FALLBACK.electron,
    artifactName: 'tidescope-${version}-${os}-${arch}-fallback-electron.${ext}',
  });
}
if (process.env.TIDESCOPE_RELEASE_FOLDER) config.directories = { output: process.env.TIDESCOPE_RELEASE_FOLDER };
// A .deb must name a home page.
if (process.env.TIDESCOPE_HOMEPAGE) config.extraMetadata = { homepage: process.env.TIDESCOPE_HOMEPAGE };
await build({
  targets: Platform.current().createTarget(targets.length ? targets : undefined),
  config,
  publish: 'never',
});
