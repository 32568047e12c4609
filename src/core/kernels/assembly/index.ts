// The loops that take most of the time of a scan or a conversion, in AssemblyScript. After a change, run `npm run kernels`.
export * from './checks';
export * from './csv';
export * from './distinct';
export * from './encoders';
export * from './gather';
export * from './gorilla';
export * from './lines';
export * from './lz4';
export * from './records';
export * from './summary';
export * from './ts-2diff';
