// The index between the data and the footer: each series' metadata, and the trees that lead to it.
import { INDEX_NODE } from '../codes';
import type { ByteWriter } from './byte-writer';

/** The most entries in a node, which is also the most series that one entry of a measurement leaf leads to. */
const DEGREE = 256;

/** Something that a node can point at. */
export interface Indexed {
  /** Writes the first name or device ID that it holds. */
  writeKey(out: ByteWriter): void;
  write(out: ByteWriter): void;
}

function inGroups<T>(items: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / DEGREE) }, (_, i) => items.slice(i * DEGREE, (i + 1) * DEGREE));
}

/** Writes the children, and returns the node above them, which its own parent will write. */
function nodeOver(out: ByteWriter, base: number, children: readonly Indexed[], kind: number): Indexed {
  const offsets = children.map((child) => {
    const offset = base + out.length;
    child.write(out);
    return offset;
  });
  const end = base + out.length;
  return {
    writeKey: (to) => children[0].writeKey(to),
    write(to) {
      to.uvar(children.length);
      children.forEach((child, index) => {
        child.writeKey(to);
        to.i64(offsets[index]);
      });
      to.i64(end).u8(kind);
    },
  };
}

function treeOver(
  out: ByteWriter,
  base: number,
  children: readonly Indexed[],
  kind: number,
  innerKind: number,
): Indexed {
  if (children.length <= DEGREE) return nodeOver(out, base, children, kind);
  const nodes = inGroups(children).map((group) => nodeOver(out, base, group, kind));
  return treeOver(out, base, nodes, innerKind, innerKind);
}

/** `series` are sorted by name; `base` is the offset in the file at which `out` begins. */
export function measurementTree(out: ByteWriter, base: number, series: readonly Indexed[]): Indexed {
  const stretches = inGroups(series).map((group): Indexed => ({
    writeKey: group[0].writeKey,
    write: (to) => group.forEach((one) => one.write(to)),
  }));
  return treeOver(out, base, stretches, INDEX_NODE.leafMeasurement, INDEX_NODE.innerMeasurement);
}

export const deviceTree = (out: ByteWriter, base: number, devices: readonly Indexed[]): Indexed =>
  treeOver(out, base, devices, INDEX_NODE.leafDevice, INDEX_NODE.innerDevice);
