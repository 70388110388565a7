/** For `memo`: whether two sets of props hold the same plain data. */
export function sameData(before: object, after: object): boolean {
  return JSON.stringify(before) === JSON.stringify(after);
}
