// Compiles src/core/kernels/assembly to WebAssembly. The result is committed, so that installing compiles nothing.
import asc from 'assemblyscript/asc';
import { writeFileSync } from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
export const GENERATED = path.join(root, 'src/core/kernels/module.generated.ts');

export async function compileKernels() {
  const flags = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--initialMemory', '32'];
  let binary;
  const { error, stderr } = await asc.main(
    ['src/core/kernels/assembly/index.ts', '--baseDir', root, '--outFile', 'kernels.wasm', ...flags],
    {
      writeFile: (_, bytes) => void (binary = bytes),
    },
  );
  if (error) throw new Error(stderr.toString());
  return `// Made from assembly/ by \`npm run kernels\`.\nexport const KERNELS_BASE64 =\n  '${Buffer.from(binary).toString('base64')}';\n`;
}

if (process.argv[1] === import.meta.filename) writeFileSync(GENERATED, await compileKernels());
