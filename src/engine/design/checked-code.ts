/** Runs a design's custom code for one row, to learn whether the code returns labels. */
import type { CodeRunner } from '../sequences/custom-code';
import { CodeDraws } from '../sequences/draws';
import { splitLayoutsOf } from '../sequences/layout';
import { type Design, type OpenedDesign, openDesignQuickly } from './design';
import { isSweep, usesCode, variantsOf } from './sweep';

/**
 * Sets `code_labels` to match what the custom code returns. Labels decide which files a bundle has, and only running
 * the code shows whether there are any, so call this before generating rows. A design without custom code comes back
 * unchanged.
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
