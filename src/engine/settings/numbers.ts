/** Numbers as people type and read them. Nothing here depends on the locale, because dataset cards use it. */

const SUFFIX_EXPONENTS: Record<string, number> = { '': 0, '%': -2, k: 3, m: 6, b: 9, g: 9, t: 12 };
const GROUPED_DIGITS = /^[+-]?[1-9]\d{0,2}([,_\s]\d{3})+(\.\d+)?$/;
const NUMBER_PARTS = /^([+-]?[\d.][\d.,_\s]*?)(?:e([+-]?\d{1,3}))?\s?([%kmbgt]?)$/;
const MAX_NUMBER_LENGTH = 40;

/** Reads `100000`, `100,000`, `100_000`, `100k`, `1e5` or `30%`. Gives undefined for anything else, `0,5` included. */
export function parseNumber(text: string): number | undefined {
  const trimmed = text.trim().toLowerCase();
  const parts = trimmed.length <= MAX_NUMBER_LENGTH ? NUMBER_PARTS.exec(trimmed) : null;
  if (!parts) return undefined;
  const [, written, exponent = '0', suffix] = parts;
  const digits = GROUPED_DIGITS.test(written) ? written.replace(/[,_\s]/g, '') : written;
  // Shifting the exponent keeps 1.1k at exactly 1100, which multiplying would not.
  const value = Number(`${digits}e${Number(exponent) + SUFFIX_EXPONENTS[suffix]}`);
  return Number.isNaN(value) ? undefined : value;
}

/** Writes 1234567 as `1,234,567`. */
export function formatCount(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A count with its noun: `1 shard`, `3,000 shards`. */
export function countOf(value: number, noun: string): string {
  return `${formatCount(value)} ${noun}${value === 1 ? '' : 's'}`;
}

/** A value to a number of significant digits, without trailing zeros. */
export function formatDecimal(value: number, digits = 3): string {
  return String(Number(value.toPrecision(digits)));
}

export function formatPercent(share: number, digits = 4): string {
  return `${formatDecimal(share * 100, digits)}%`;
}

function formatScaled(value: number, units: readonly string[]): string {
  let scaled = value;
  let unit = 0;
  for (; Math.abs(scaled) >= 999.5 && unit < units.length - 1; unit++) scaled /= 1000;
  return formatDecimal(scaled) + units[unit];
}

/** Writes 1234567 as `1.23M`. */
export function formatCompact(value: number): string {
  return formatScaled(value, ['', 'k', 'M', 'B', 'T']);
}

/** Writes 1234567 as `1.23 MB`, in powers of 1,000. */
export function formatBytes(bytes: number): string {
  return formatScaled(bytes, [' B', ' kB', ' MB', ' GB', ' TB', ' PB']);
}
