/** Measures and checks a stream of rows, whether generated or read from a file. The result is called a survey. */
import { Batch, type Batches } from '../../rows/batch';
import { DENSE_IDS, RowMeter } from '../../sequences/features';
import { formatCount } from '../../settings/numbers';
import { InputError } from '../../settings/problem';
import { duplicateIssues, type Expectations, type Issue, leakIssues, type Remedies, RowChecker } from './checks';
import { hasPattern } from './pattern-detector';
import { RowHashes } from './row-hashes';
import { budgetFor, PatternFinder, type TopPattern, type TopPatterns } from './top-patterns';

const MAX_ROWS = 100_000_000;
const MAX_SPARSE_IDS = 10_000_000;
const SAMPLE_ROWS = 4000;
const SAMPLE_TOKENS = 250_000;

/** The measures of the Free Transformer sequence guide, under its names. A mean over no rows is null. */
export interface RowsReport {
  readonly num_sequences: number;
  readonly num_tokens: number;
  readonly avg_length: number | null;
  readonly vocab_usage: number;
  readonly local_coherence: number | null;
  readonly global_coherence: number | null;
  readonly sequence_diversity: number | null;
  readonly token_diversity: number;
  readonly average_entropy: number | null;
  readonly pattern_ratio: number | null;
  readonly top_patterns: readonly TopPattern[];
  readonly top_patterns_exact: boolean;
  readonly issues: readonly Issue[];
}

export interface Survey {
  readonly report: RowsReport;
  /** How often each ID from 0 occurs. Negative and huge IDs are left out. */
  readonly tokenCounts: Float64Array;
  /** A copy of the first rows, for charts. */
  readonly sample: Batch;
}

export interface SurveyRequest {
  /** Streams the rows. It is called up to twice, and must give the same rows both times. */
  batches(): Batches;
  /**
   * Asks for the top patterns. It is either a rough count of the tokens, for finding them here, or the promise of
   * patterns that another thread is finding.
   */
  readonly patterns?: { readonly tokens: number } | Promise<TopPatterns>;
  readonly expectations: Expectations;
  /** The other splits by name, which are checked for rows that training has too. */
  readonly heldOut?: Readonly<Record<string, Batches>>;
  /** Advice in terms of a design's settings, which replaces the advice for files. */
  readonly remedies?: Remedies;
  onRow?(row: RowMeter, index: number): void;
}

/** A mean that skips the rows for which a measure is not defined. */
class Mean {
  private sum = 0;
  private count = 0;

  add(value: number): void {
    if (Number.isNaN(value)) return;
    this.sum += value;
    this.count++;
  }

  get value(): number | null {
    return this.count > 0 ? this.sum / this.count : null;
  }
}

class TokenCounts {
  dense = new Float64Array(1024);
  private highest = -1;
  private readonly sparse = new Set<number>();

  add(row: Int32Array, { lowestToken, highestToken }: RowMeter): void {
    const isDense = lowestToken >= 0 && highestToken < DENSE_IDS;
    const tokens = isDense ? row : row.filter((token) => (token >= 0 && token < DENSE_IDS) || !this.sparse.add(token));
    if (this.sparse.size > MAX_SPARSE_IDS) {
      throw new InputError({
        cause: 'The file has over ten million different huge numbers.',
        fix: 'Give a file of token IDs.',
      });
    }
    this.highest = isDense
      ? Math.max(this.highest, highestToken)
      : tokens.reduce((a, b) => Math.max(a, b), this.highest);
    if (this.highest >= this.dense.length) {
      const larger = new Float64Array(Math.min(DENSE_IDS, 2 * this.highest));
      larger.set(this.dense);
      this.dense = larger;
    }
    const { dense } = this;
    for (let place = 0; place < tokens.length; place++) dense[tokens[place]]++;
  }

  counts(): Float64Array {
    return this.dense.slice(0, this.highest + 1);
  }

  distinct(): number {
    return this.dense.reduce((distinct, count) => distinct + Number(count > 0), this.sparse.size);
  }
}

async function leaksFrom(train: RowHashes, { heldOut = {}, remedies }: SurveyRequest): Promise<Issue[]> {
  const issues: Issue[] = [];
  for (const [split, batches] of Object.entries(heldOut)) {
    const hashes = new RowHashes();
    for await (const batch of batches) hashes.add(batch);
    issues.push(...leakIssues(split, hashes.countAlsoIn(train), hashes.rows, remedies));
  }
  return issues;
}

/** Beyond tables of a bounded size, a survey keeps 8 bytes in memory for each row. */
export async function survey(request: SurveyRequest): Promise<Survey> {
  const meter = new RowMeter();
  const means = { length: new Mean(), local: new Mean(), global: new Mean(), entropy: new Mean(), pattern: new Mean() };
  const counts = new TokenCounts();
  const checker = new RowChecker(request.expectations);
  const hashes = new RowHashes();
  const { patterns } = request;
  const finder = patterns && 'tokens' in patterns ? new PatternFinder(budgetFor(patterns.tokens)) : undefined;
  const sample = new Batch();
  let tokens = 0;

  for await (const batch of request.batches()) {
    for (let row = 0; row < batch.rows; row++) {
      const ids = batch.tokensOf(row);
      meter.measure(ids);
      means.length.add(meter.length);
      means.local.add(meter.localCoherence);
      means.global.add(meter.globalCoherence);
      means.entropy.add(meter.entropy);
      means.pattern.add(Number(hasPattern(ids)));
      counts.add(ids, meter);
      checker.check(meter, batch.firstRow + row);
      request.onRow?.(meter, batch.firstRow + row);
      if (sample.rows < SAMPLE_ROWS && sample.tokenCount < SAMPLE_TOKENS) sample.addRow(ids, batch.marksOf(row));
    }
    tokens += batch.tokenCount;
    hashes.add(batch);
    finder?.firstPass(batch);
    if (hashes.rows > MAX_ROWS) {
      throw new InputError({
        cause: `There are more than ${formatCount(MAX_ROWS)} sequences.`,
        fix: 'Analyze one shard.',
      });
    }
  }
  if (finder) for await (const batch of request.batches()) finder.secondPass(batch);

  const { rows } = hashes;
  const distinctRows = hashes.distinct();
  const distinctTokens = counts.distinct();
  const top = patterns instanceof Promise ? await patterns : finder?.result();
  const report: RowsReport = {
    num_sequences: rows,
    num_tokens: tokens,
    avg_length: means.length.value,
    vocab_usage: distinctTokens,
    local_coherence: means.local.value,
    global_coherence: means.global.value,
    sequence_diversity: rows > 0 ? distinctRows / rows : null,
    token_diversity: distinctTokens,
    average_entropy: means.entropy.value,
    pattern_ratio: means.pattern.value,
    top_patterns: top?.patterns ?? [],
    top_patterns_exact: top?.exact ?? false,
    issues: [
      ...checker.issues(),
      ...duplicateIssues(rows - distinctRows, request.remedies),
      ...(await leaksFrom(hashes, request)),
    ],
  };
  return { report, tokenCounts: counts.counts(), sample };
}
