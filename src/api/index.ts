// The library's entry. types.d.ts declares it for its users.
export { convert } from './convert';
export { open } from './source';
