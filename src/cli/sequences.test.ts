import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { slowIt } from '../engine/testing/effort';
import { plainReport } from '../engine/testing/guide-formulas';
import { readTree } from './testing/command';
import { newScratch } from './testing/scratch';

const SMALL = '--vocab-size 50 --seq-length 16 --num-train 40 --num-val 4';
const rowsIn = (path) =>
  readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line).input_ids);

it("sequences takes the guide's flags, and its bundle can be made again with any number of workers", () => {
  const scratch = newScratch();
  const line = `sequences --output-dir a ${SMALL} --seed 42 --pattern-types rep,prog --shards 4 --stages [{"min_length":3}]`;
  expect(scratch.run(line)).toMatchObject({ status: 0, stderr: '' });
  scratch.run('generate a/design.json --output-dir b --workers 3');
  expect(readTree(scratch.path('b'))).toEqual(readTree(scratch.path('a')));
  expect(JSON.parse(readFileSync(scratch.path('a/design.json')))).toMatchObject({
    generator: 'pattern',
    num_train: 40,
  });
  expect(scratch.run(`sequences ${SMALL} --stages [{"min_length":99}]`).stderr).toMatch(/"stage1" is empty/);
});

describe('analyze', () => {
  it("prints the guide's measures", async () => {
    const scratch = newScratch();
    await scratch.call(`sequences --output-dir a ${SMALL} --generator pattern`);
    const { average_entropy, local_coherence, global_coherence, ...exact } = plainReport(
      rowsIn(scratch.path('a/train.jsonl')),
    );
    expect(JSON.parse((await scratch.call('analyze a/train.jsonl --json')).stdout)).toMatchObject({
      ...exact,
      average_entropy: expect.closeTo(average_entropy, 10),
      local_coherence: expect.closeTo(local_coherence, 10),
      global_coherence: expect.closeTo(global_coherence, 10),
      issues: [],
    });
    expect((await scratch.call('analyze a')).stdout).toMatch(/num_sequences +40\n.*No issues found/s);
  });

  it('reports issues, fails on them only with --strict, and refuses a broken file', () => {
    const scratch = newScratch();
    writeFileSync(scratch.path('train.csv'), '1,2,3\n4,5,60\n');
    writeFileSync(scratch.path('val.txt'), '1 2 3\n');
    writeFileSync(scratch.path('broken.txt'), '1 2 3\n4 five\n');
    const line = 'analyze train.csv --val val.txt --vocab-size 50';
    expect(scratch.run(line)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/out of range.*Shared by train and val/s),
    });
    expect(scratch.run(`${line} --strict`).status).toBe(1);
    expect(scratch.run('analyze broken.txt')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('broken.txt: Line 2: "five"'),
    });
  });
});

describe('custom code', () => {
  async function runCode(code, flags = '--allow-code', how = 'call') {
    const scratch = newScratch();
    writeFileSync(scratch.path('mine.js'), code);
    const result = await scratch[how](`sequences ${SMALL} --code-file mine.js --output-dir out ${flags}`.trim());
    return { ...result, scratch, files: Object.keys(readTree(scratch.folder)) };
  }

  it('does not run without --allow-code', async () => {
    const { status, stderr, files } = await runCode('console.log("it ran"); function generate() { return [1]; }', '');
    expect([status, files]).toEqual([2, ['mine.js']]);
    expect(stderr).toMatch(/^error: code: .*--allow-code\.\n$/);
  });

  it.each([
    'function generate({ length, vocabSize, random }) { return Array.from({ length }, () => random.below(vocabSize)); }',
    'export default ({ length, vocabSize }) => new Int32Array(length).map(() => Math.random() * vocabSize);\n',
  ])('gets the random numbers of the built-in generators (%#)', async (code) => {
    const { scratch } = await runCode(code, '--allow-code --shards 1 --workers 2', 'run');
    scratch.run(`sequences ${SMALL} --output-dir builtin`);
    expect(rowsIn(scratch.path('out/train.jsonl'))).toEqual(rowsIn(scratch.path('builtin/train.jsonl')));
  });

  it.each([
    ['function generate() {\n  const a = 1;\n  return a.b.c;\n}', /line 3, row 0\): TypeError/],
    ['function generate() {\n  return [1,, +];\n}', /line 2\): SyntaxError/],
    ['\nmissing();\nfunction generate() {}', /line 2\): ReferenceError/],
    ['({ index }) => [index + 20]', /row 30\): position 0 is 50, not a token ID below 50/],
    ['() => new Array(17).fill(1)', /17 tokens, not 1 to 16/],
    ['() => "1 2"', /did not return an array/],
    ['let calls = 0;\nconst generate = () => [calls++];', /two different sequences/],
  ])('explains a failure, and writes nothing (%#)', async (code, message) => {
    const { status, stderr, files } = await runCode(code);
    expect([status, files]).toEqual([2, ['mine.js']]);
    expect(stderr).toMatch(message);
  });

  slowIt('ends an endless loop, and writes nothing', async () => {
    const { status, stderr, files } = await runCode('function generate() { for (;;); }');
    expect([status, files]).toEqual([2, ['mine.js']]);
    expect(stderr).toMatch(/5 seconds.*loop/);
  });
});

it('gives the overlap of splits and names its key, and turns a switch off by its flag', async () => {
  const scratch = newScratch();
  const line = 'sequences --max-operations 1 --num-train 300 --num-val 50';
  expect((await scratch.call(`${line} --output-dir leaky`)).stderr).toMatch(
    /^warning: disjoint_splits: \d+ of 50 val rows \(\d+%\) also stand in training/,
  );
  expect(await scratch.call(`${line} --disjoint-splits --no-answers-in-input --output-dir apart`)).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(JSON.parse(readTree(scratch.path('apart'))['design.json'])).toMatchObject({
    disjoint_splits: true,
    answers_in_input: false,
  });
});

it('analyze looks for leaks into named tests too', async () => {
  const scratch = newScratch();
  const design = { vocab_size: 2, seq_length: 2, num_train: 50, num_val: 0, test_splits: [{ name: 'same', rows: 7 }] };
  await scratch.call('generate - --output-dir out', { input: JSON.stringify(design) });
  const { issues } = JSON.parse((await scratch.call('analyze out --json')).stdout);
  expect(issues).toContainEqual(expect.objectContaining({ check: 'train_test_same_overlap', count: 7 }));
});
