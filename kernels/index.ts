// The decoding loops that take most of a scan's time, in AssemblyScript. After a change, run `npm run kernels`.
export * from './checks';
export * from './gorilla';
export * from './lz4';
export * from './ts-2diff';
