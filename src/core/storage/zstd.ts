type Zstd = typeof import('@bokuweb/zstd-wasm');

let loading: Promise<Zstd> | undefined;

/** The library must be started only once: a second start replaces its memory under whoever is using it. */
export const loadZstd = (): Promise<Zstd> => {
  loading ??= import('@bokuweb/zstd-wasm').then((zstd) => zstd.init().then(() => zstd));
  return loading;
};
