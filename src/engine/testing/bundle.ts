import { planBundle } from '../bundle/plans/plan-bundle';
import { openDesign } from '../design/design';
import { InputError } from '../settings/problem';

/** Every file of a facts bundle but the manifest, in memory. */
export function filesOf(settings) {
  const plan = planBundle(openDesign(settings).design);
  const files = new Map(
    plan.files.map(({ path, chunks }) => [path, Buffer.concat(Array.from(chunks({}), (chunk) => Buffer.from(chunk)))]),
  );
  const text = (path) => files.get(path).toString();
  const under = (folder) => [...files.keys()].filter((path) => path.startsWith(folder));
  return { plan, files, text, under, json: (path) => JSON.parse(text(path)) };
}

export function archiveOf(files) {
  return {
    sizes: new Map(Array.from(files, ([path, bytes]) => [path, bytes.length])),
    read: async (path, onChunk) => onChunk(files.get(path)),
  };
}

/** The problems that some input is refused with; none if it is accepted. */
export function problemsOf(open) {
  try {
    open();
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}
