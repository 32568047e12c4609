// The libraries that compress and decompress. Each is loaded when it is first needed.
import { messageOf, TidescopeError } from '../model/errors';
import { general } from '../model/messages/general';

/**
 * A library is loaded only once. If that fails, as where its binary is missing for this platform, the error is
 * `internal`, which no reader takes for a fault of the file.
 */
function loaderOf<Library>(module: string, load: () => Promise<Library>): () => Promise<Library> {
  const refuse = (cause: unknown): never => {
    const [reason] = messageOf(cause).split(/\.\s|\.?$/m);
    const platform = `${process.platform}-${process.arch}`;
    throw new TidescopeError('internal', general.codecNotLoaded({ module, platform, reason }), { cause });
  };
  let loading: Promise<Library> | undefined;
  return () => {
    loading ??= load().catch(refuse);
    return loading;
  };
}

export const loadSnappy = loaderOf('snappy', () => import('snappy'));
export const loadLz4 = loaderOf('lz4-napi', () => import('lz4-napi'));
export const loadLzma = loaderOf('@napi-rs/lzma', () => import('@napi-rs/lzma'));

/** A second start of this library would replace its memory under whoever is using it. */
export const loadZstd = loaderOf('@bokuweb/zstd-wasm', async () => {
  const zstd = await import('@bokuweb/zstd-wasm');
  await zstd.init();
  return zstd;
});
