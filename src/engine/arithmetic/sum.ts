/**
 * The sum of some numbers, or of a number for each of some items. It adds in order, so that every engine rounds alike, and
 * unlike d3's it does not pass over NaN.
 */
export function sumOf(values: ArrayLike<number>): number;
export function sumOf<Item>(items: ArrayLike<Item>, numberOf: (item: Item, place: number) => number): number;
export function sumOf<Item>(items: ArrayLike<Item>, numberOf: (item: Item, place: number) => number = Number): number {
  let sum = 0;
  for (let place = 0; place < items.length; place++) sum += numberOf(items[place], place);
  return sum;
}
