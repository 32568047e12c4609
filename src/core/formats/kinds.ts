export { flatKindOf } from '../model/kinds';
export type { FlatKind } from '../model/kinds';
