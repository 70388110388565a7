/** Probe files as tasks of lm-eval. A task's data is found beside its own file, so the folder can be moved. */
import readerSource from '../../../python/lm_eval_probes.py?raw';
import { type Content, textContent } from '../bytes/content';

export const LM_EVAL_TAG = 'tokenloom';

const taskYaml = (name: string, file: string): string => `task: ${name}
tag: ${LM_EVAL_TAG}
custom_dataset: !function probes.load
dataset_kwargs:
  file: ${file}
output_type: loglikelihood
test_split: test
doc_to_text: prompt
# The answer has its own leading space.
doc_to_target: answer
target_delimiter: ""
metric_list:
  - metric: acc
    aggregation: mean
    higher_is_better: true
metadata:
  version: 1
`;

/** `probes` has each file's content by its path in the bundle. */
export function lmEvalContents(probes: readonly (readonly [string, Content])[]): Record<string, Content> {
  const files = probes.flatMap(([path, content]) => {
    const stem = path.replace(/\.txt$/, '').replaceAll('/', '_');
    return [
      [`lm_eval/${stem}.yaml`, textContent(taskYaml(`${LM_EVAL_TAG}_${stem}`, `${stem}.tsv`))],
      [`lm_eval/${stem}.tsv`, content],
    ];
  });
  return files.length > 0 ? { 'lm_eval/probes.py': textContent(readerSource), ...Object.fromEntries(files) } : {};
}
