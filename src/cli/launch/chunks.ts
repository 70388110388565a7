/**
 * Loads the built command's chunks together with the bytecode that the build saved for them, which halves the time that
 * each thread takes to start. V8 declines the bytecode of another version or other flags, and compiles the source.
 */
import type { Script } from 'node:vm';

// An import would read every export of these modules, and some of those load further modules.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { join } = process.getBuiltinModule('node:path');
const vm = process.getBuiltinModule('node:vm');

interface Chunk {
  readonly script: Script;
  readonly module: { exports: unknown };
}

const bytecodePathOf = (path: string): string => `${path}.bytecode`;

export class Chunks {
  /** The chunks that have been loaded, by path. */
  readonly loaded = new Map<string, Chunk>();

  constructor(private readonly folder: string) {}

  /** The `require` of CommonJS, for a build that needs only its own chunks and Node's modules. */
  readonly require = (name: string): unknown => {
    if (!name.startsWith('./')) return process.getBuiltinModule(name);
    const path = join(this.folder, name);
    return (this.loaded.get(path) ?? this.load(path)).module.exports;
  };

  /** Saves the bytecode of the functions that have run so far. Others are compiled when they are first called. */
  saveBytecode(): void {
    for (const [path, { script }] of this.loaded) writeFileSync(bytecodePathOf(path), script.createCachedData());
  }

  private load(path: string): Chunk {
    const source = `(function (exports, require, module, __filename) {${readFileSync(path, 'utf8')}\n})`;
    const cachedData = existsSync(bytecodePathOf(path)) ? readFileSync(bytecodePathOf(path)) : undefined;
    const chunk = { script: new vm.Script(source, { filename: path, cachedData }), module: { exports: {} } };
    this.loaded.set(path, chunk);
    chunk.script.runInThisContext()(chunk.module.exports, this.require, chunk.module, path);
    return chunk;
  }
}
