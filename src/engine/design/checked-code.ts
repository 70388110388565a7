import type { CodeRunner } from '../sequences/custom-code';
import { CodeDraws } from '../sequences/draws';
import { splitLayoutsOf } from '../sequences/layout';
import { type Design, type OpenedDesign, openDesignQuickly } from './design';
import { isSweep, usesCode, variantsOf } from './sweep';

/**
 * Whether custom code gives labels decides which files a bundle has, and only running it shows that. Whoever is about
 * to generate rows calls this first. Any other design comes back as it is.
 */
export async function withCodeChecked(opened: OpenedDesign, runCode: CodeRunner | undefined): Promise<OpenedDesign> {
  const { design } = opened;
  if (!usesCode(design) || !runCode) return opened;
  const candidates = isSweep(design) ? variantsOf(design).map((variant) => variant.design) : [design];
  const custom = candidates.find(usesCode);
  if (!custom) return opened;
  const [{ labels }] = await new CodeDraws(splitLayoutsOf(custom)[0], runCode).run([0]);
  const { code_labels = false, ...settings } = design;
  if (code_labels === (labels !== undefined)) return opened;
  const again = openDesignQuickly({ ...settings, ...(labels && { code_labels: true }) });
  const isNew = ({ cause }: OpenedDesign['warnings'][number]): boolean =>
    opened.warnings.every((old) => old.cause !== cause);
  return { design: again.design, warnings: [...opened.warnings, ...again.warnings.filter(isNew)] };
}

export async function checkedDesign(design: Design, runCode: CodeRunner | undefined): Promise<Design> {
  return (await withCodeChecked({ design, warnings: [] }, runCode)).design;
}
