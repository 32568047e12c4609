// Builds the command line and the worker threads once for a test run, into a folder of that run's own.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import path from 'node:path';

export default function setup(project) {
  const parent = path.resolve('node_modules/.cache');
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(path.join(parent, 'bundle-'));
  execFileSync(process.execPath, ['scripts/build-engine.mjs', folder], { stdio: 'inherit' });
  project.provide('bundle', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
