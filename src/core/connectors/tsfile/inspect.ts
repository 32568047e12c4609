// The layout of the TsFiles behind a source.
import { checkFiles } from '../../tsfile/check';
import { fileLayout, layoutNodes } from '../../tsfile/inspect';
import { countOverwrites } from '../../tsfile/overwrites';
import type { Inspect } from '../connector';
import type { TsFileSource } from './source';

export const inspect: Inspect = async (source, task) => {
  const store = await (source as TsFileSource).store(task);
  return {
    files: () => store.files,
    layout: (file) => fileLayout(store, file, task),
    layoutNodes: ({ file, parent, offset, limit, ...damage }) =>
      layoutNodes(store, file, parent, offset, limit, task, damage),
    check: () => checkFiles(store, task),
    overwrites: () => countOverwrites(store, task),
  };
};
