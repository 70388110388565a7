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
