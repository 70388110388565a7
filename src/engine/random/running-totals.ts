/** Running totals, and the binary search that finds which item a point among them falls in. */

/** The first index from `first` to `last` whose running total exceeds `value`, or `last` if none does. */
export function firstAbove(
  runningTotals: Float64Array,
  value: number,
  first = 0,
  last = runningTotals.length - 1,
): number {
  let low = first;
  let high = last;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (runningTotals[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function runningTotalsOf(values: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(values);
  for (let place = 1; place < totals.length; place++) totals[place] += totals[place - 1];
  return totals;
}
