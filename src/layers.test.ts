/** The rules that keep the source easy to follow, which docs/architecture.md states. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, it } from 'vitest';

const textOf = (path) => readFileSync(join(import.meta.dirname, path), 'utf8');
const SOURCES = readdirSync(import.meta.dirname, { recursive: true })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => /\.tsx?$/.test(path) && !/\.test\.|\/testing\//.test(path));

/** The source files that a file imports, also for their types alone or only when they are needed. */
function importsOf(path) {
  return Array.from(textOf(path).matchAll(/(?:from |import\()'(\.[^']+)'/g)).flatMap(([, target]) => {
    const stem = posix.join(posix.dirname(path), target);
    return ['', '.ts', '.tsx', '/index.ts'].map((ending) => stem + ending).filter((file) => SOURCES.includes(file));
  });
}

const IMPORTS = new Map(SOURCES.map((path) => [path, importsOf(path)]));

/** One path around each circle that a depth-first walk meets. */
function cyclesIn(imports) {
  const done = new Set();
  const visit = (path, trail) => {
    if (trail.includes(path)) return [[...trail.slice(trail.indexOf(path)), path].join(' → ')];
    if (done.has(path)) return [];
    const cycles = imports.get(path).flatMap((target) => visit(target, [...trail, path]));
    done.add(path);
    return cycles;
  };
  return [...imports.keys()].flatMap((path) => visit(path, []));
}

it('imports run down the table of folders in docs/architecture.md', () => {
  const layout = textOf('../docs/architecture.md').split('## Layout')[1].split('\n## ')[0];
  const folders = Array.from(layout.matchAll(/^\| `([\w/-]+\/)` \|/gm), ([, folder]) => folder);
  const layerOf = (path) => folders.findIndex((folder) => path.startsWith(folder));
  expect(SOURCES.filter((path) => layerOf(path) < 0)).toEqual([]);
  const edges = [...IMPORTS].flatMap(([path, targets]) => targets.map((target) => [path, target]));
  expect(edges.length).toBeGreaterThan(SOURCES.length);
  expect(edges.filter(([path, target]) => layerOf(target) < layerOf(path))).toEqual([]);
});

it('no files import each other in a circle', () => {
  expect(cyclesIn(new Map(Object.entries({ a: ['b'], b: ['c'], c: ['b'] })))).toEqual(['b → c → b']);
  expect(cyclesIn(IMPORTS)).toEqual([]);
});

it('no name is exported by two files', () => {
  // A kernel has the same name on both sides of the border between TypeScript and WebAssembly.
  const exported = SOURCES.filter((path) => !path.includes('/assembly/')).flatMap((path) => {
    const declarations = textOf(path).matchAll(/^export (?:async )?(?:function\*?|const|class|interface|type) (\w+)/gm);
    return [...new Set(Array.from(declarations, ([, name]) => name))];
  });
  expect(exported.length).toBeGreaterThan(SOURCES.length);
  expect(exported.filter((name, place) => exported.indexOf(name) < place)).toEqual([]);
});
