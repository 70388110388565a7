/** Memoizes functions of a design or a dataset, so that a table that several callers need is computed once. */

/** Remembers the result of `make` for each source object, for as long as that object lives. */
export function oncePer<Source extends object, Made extends object>(
  make: (source: Source) => Made,
): (source: Source) => Made {
  const made = new WeakMap<Source, Made>();
  return (source) => {
    const result = made.get(source) ?? make(source);
    made.set(source, result);
    return result;
  };
}

/**
 * Like `oncePer`, for a result that depends only on the settings in `keys`. Opening a design makes several copies of
 * it, which then share one result.
 */
export function oncePerValues<Source extends object, Key extends keyof Source, Made extends object>(
  keys: readonly Key[],
  make: (source: Pick<Source, Key>) => Made,
): (source: Source) => Made {
  let last: { source: Source; made: Made } | undefined;
  return oncePer((source: Source) => {
    if (!last || keys.some((key) => source[key] !== last?.source[key])) last = { source, made: make(source) };
    return last.made;
  });
}
