/** The files of a trial's saved model. */
import { checkedDesign } from '../engine/design/checked-code';
import type { Design } from '../engine/design/design';
import { bytesContent, type Content, jsonContent, textContent } from '../engine/formats/bytes/content';
import type { CodeRunner } from '../engine/sequences/custom-code';
import { hasTransformersClass, safetensorsOf } from '../model/export';
import moduleSource from '../python/mixer_model.py?raw';
import { trialDataOf } from './data/design-data';
import { PRETRAIN } from './data/trial-data';
import { architectureOf } from './planning/architecture';
import { trialPlanOf } from './planning/plan';
import type { TrainedWeights } from './trial';

/**
 * A folder in Transformers' layout, with the text of `results.json`, and another such folder inside it for each edit.
 * A model that Transformers has no class for comes with `model.py`, which loads it.
 */
export async function modelFilesOf(
  asked: Design,
  trained: TrainedWeights,
  results: string,
  runCode?: CodeRunner,
): Promise<Record<string, Content>> {
  const design = await checkedDesign(asked, runCode);
  const plan = trialPlanOf(design);
  const { specialTokens, tokenizerFiles } = await trialDataOf(design, plan, runCode);
  const { layout, config } = architectureOf(plan.settings, plan.shape);
  const files: Record<string, Content> = {};
  for (const [phase, weights] of Object.entries(trained)) {
    const own = {
      'config.json': jsonContent(config(specialTokens)),
      'model.safetensors': bytesContent(safetensorsOf(layout, weights)),
      ...(!hasTransformersClass(plan.shape) && { 'model.py': textContent(moduleSource) }),
      ...tokenizerFiles(),
    };
    for (const [name, content] of Object.entries(own)) files[phase === PRETRAIN ? name : `${phase}/${name}`] = content;
  }
  return { ...files, 'results.json': textContent(results) };
}
