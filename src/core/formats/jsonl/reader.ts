// The reader of JSON takes records that follow one another as well as those of an array.
export { openReader } from '../json/reader';
