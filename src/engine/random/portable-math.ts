/**
 * Logarithms and powers from +, -, × and ÷ alone, which IEEE 754 defines to the last bit. `Math.log`, `Math.exp`
 * and `Math.pow` may differ between JavaScript engines, so nothing that decides an output byte may use them.
 */

/** The natural logarithm of a positive, finite number. */
export function log(value: number): number {
  if (!(value > 0 && value < Infinity)) throw new RangeError(`log needs a positive, finite number, not ${value}`);
  let doublings = 0;
  let mantissa = value;
  for (; mantissa > Math.SQRT2; doublings++) mantissa /= 2;
  for (; mantissa < Math.SQRT1_2; doublings--) mantissa *= 2;

  // ln m = 2 (r + r³/3 + r⁵/5 + …) with r = (m - 1) / (m + 1), and |r| < 0.172 here.
  const ratio = (mantissa - 1) / (mantissa + 1);
  let series = 0;
  for (let odd = 23; odd >= 1; odd -= 2) series = series * ratio * ratio + 1 / odd;
  return 2 * ratio * series + doublings * Math.LN2;
}

export function log2(value: number): number {
  return log(value) / Math.LN2;
}

/** e to a power between -700 and 700. */
export function exp(power: number): number {
  const doublings = Math.round(power / Math.LN2);
  const rest = power - doublings * Math.LN2;
  let result = 1;
  for (let term = 15; term >= 1; term--) result = 1 + (result * rest) / term;
  const factor = doublings < 0 ? 0.5 : 2;
  for (let step = Math.abs(doublings); step > 0; step--) result *= factor;
  return result;
}

/** The cosine of an angle from -π to π. */
export function cos(angle: number): number {
  let result = 1;
  for (let even = 30; even >= 2; even -= 2) result = 1 - (result * angle * angle) / (even * (even - 1));
  return result;
}

/** log2(n!), by Stirling's series where that is accurate to 1e-10. */
export function log2Factorial(n: number): number {
  if (n < 32) return n < 2 ? 0 : log2(n) + log2Factorial(n - 1);
  const correction = 1 / (12 * n) - 1 / (360 * n * n * n);
  return (n * log(n) - n + log(2 * Math.PI * n) / 2 + correction) / Math.LN2;
}

/** The bits that it takes to say which `chosen` of `total` things were picked. */
export function log2Choose(total: number, chosen: number): number {
  return log2Factorial(total) - log2Factorial(chosen) - log2Factorial(total - chosen);
}

const SMALL_COUNTS = new Float64Array(1024).map((_, count) => (count > 1 ? count * log2(count) : 0));

/** count × log2(count), the term that every entropy is a sum of. */
export function countLogCount(count: number): number {
  return count < SMALL_COUNTS.length ? SMALL_COUNTS[count] : count * log2(count);
}

/** The term -p log2 p that a probability p adds to an entropy, in bits. */
export function entropyTerm(chance: number): number {
  return chance > 0 ? -chance * log2(chance) : 0;
}
