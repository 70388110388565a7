import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import compiler from 'assemblyscript/package.json' with { type: 'json' };

const ROOT = join(import.meta.dirname, '..');
const SOURCE = join(ROOT, 'src/engine/kernels/assembly/loops.ts');
const OPTIONS = { optimizeLevel: 3, runtime: 'stub', importMemory: true, enable: ['simd'] };

async function compile(source: string): Promise<Uint8Array> {
  const { compileString } = await import('assemblyscript/asc');
  const { binary, stderr } = await compileString(source, OPTIONS);
  if (!binary) throw new Error(`${SOURCE} did not compile.\n${stderr}`);
  return binary;
}

/** For Vite's `define`. Loading the compiler takes two seconds, so what it made is kept. */
export async function kernelConstants(): Promise<Record<string, string>> {
  const source = readFileSync(SOURCE, 'utf8');
  const key = createHash('sha256')
    .update(JSON.stringify([source, OPTIONS, compiler.version]))
    .digest('hex');
  const path = join(ROOT, 'node_modules/.cache/kernels', `${key}.wasm`);
  if (!existsSync(path)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, await compile(source));
    renameSync(`${path}.${process.pid}`, path);
  }
  return { KERNEL_BINARY: JSON.stringify(readFileSync(path, 'base64')) };
}
