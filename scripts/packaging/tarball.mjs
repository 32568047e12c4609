// The .tar.gz for Linux, made with the system's GNU tar.
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { copyApp, runTool } from './files.mjs';

/** Writes `file`, which holds one folder of the same name. `scratch` is an empty folder. */
export async function writeTarball(appFolder, file, scratch) {
  const top = path.basename(file, '.tar.gz');
  copyApp(appFolder, path.join(scratch, top));
  symlinkSync('resources/bin/tidescope', path.join(scratch, top, 'tidescope'));
  await runTool('tar', ['--owner=root:0', '--group=root:0', '--sort=name', '-czf', file, '-C', scratch, top]);
}
