/** Seeded property tests in one file draw the same designs, so each bundle needs to be written and read back only once. */
export function oncePerDesign(read) {
  const results = new Map();
  return (design) => {
    const key = JSON.stringify(design);
    if (!results.has(key)) results.set(key, read(design));
    return results.get(key);
  };
}
