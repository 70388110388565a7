/** Makes something once for each design or dataset, such as a table that several functions need. */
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

/** The same for a table that follows from some settings alone. Opening a design makes several copies, which share it. */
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
