/** Dates and times as labels, to the precision at which a file stores them. */

export const NANOSECONDS = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };
const SECOND = 1_000_000_000n;

/** `.25` for 250 million nanoseconds, and nothing for none. */
function fractionText(nanoseconds: bigint): string {
  return `.${String(nanoseconds).padStart(9, '0')}`.replace(/\.?0*$/, '');
}

/** A time since 1970 as `2024-05-31`, `2024-05-31 09:30:00` or `2024-05-31 09:30:00.25`. */
export function dateText(nanoseconds: bigint): string {
  const fraction = ((nanoseconds % SECOND) + SECOND) % SECOND;
  const written = new Date(Number((nanoseconds - fraction) / NANOSECONDS.MILLIS)).toJSON();
  // A date can lie beyond those that JavaScript has.
  if (!written) return String(nanoseconds);
  const text = written.replace('T', ' ').replace('.000Z', '') + fractionText(fraction);
  return text.replace(/ 00:00:00$/, '');
}

/** A time of day or a duration as `09:30`, `09:30:15` or `36:00:00.25`. */
export function clockText(nanoseconds: bigint): string {
  if (nanoseconds < 0n) return `-${clockText(-nanoseconds)}`;
  const seconds = nanoseconds / SECOND;
  const parts = [seconds / 3600n, (seconds / 60n) % 60n, seconds % 60n].map((part) => String(part).padStart(2, '0'));
  return (parts.join(':') + fractionText(nanoseconds % SECOND)).replace(/:00$/, '');
}
