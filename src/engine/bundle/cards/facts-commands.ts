/** The commands on the card of facts. */
import { batchShortage } from '../../analysis/facts/batch-shortage';
import { type EditSet, editSetsOf, hasRetainCorpus } from '../../edits/edit-set';
import type { FactsDataset } from '../../facts/dataset';
import { cutsBiographies, PRETRAINED, retainedModel } from '../../formats/tools/litgpt';
import { LM_EVAL_TAG } from '../../formats/tools/lm-eval';
import { codeBlock } from './markdown';

/** EasyEdit tells a model's kind from its path. */
const CONVERTED = `${PRETRAINED}/llama`;

function editCommands(set: EditSet, isOneOfSeveral: boolean): string[] {
  const { folder } = set;
  const flags = [
    `--before ${PRETRAINED}/final`,
    hasRetainCorpus(set) && `--retain ${retainedModel(folder)}/final`,
    isOneOfSeveral && `--output out/${folder}/results.json`,
  ];
  return [
    `litgpt finetune_full --config ${folder}/finetune.yaml`,
    ...(hasRetainCorpus(set) ? [`litgpt pretrain --config ${folder}/retain.yaml`] : []),
    `python probe.py out/${folder}/final ${flags.filter(Boolean).join(' ')}`,
  ];
}

function trainingCommands(dataset: FactsDataset): string[] {
  const edits = editSetsOf(dataset);
  return [
    'litgpt pretrain --config pretrain.yaml',
    `python probe.py ${PRETRAINED}/final`,
    ...edits.flatMap((set) => editCommands(set, edits.length > 1)),
  ];
}

export function trainingSections(dataset: FactsDataset): string[] {
  const shortage = batchShortage(dataset);
  return [
    '## Train on it',
    "In the bundle's folder, with [LitGPT](https://github.com/Lightning-AI/litgpt) and litData installed. `probe.py` scores a model on each probe file, and writes a `results.json` that the designer draws.",
    codeBlock('sh', trainingCommands(dataset)),
    ...(cutsBiographies(dataset)
      ? [
          'The longest biographies do not fit the `block_size` of `pretrain.yaml`. Raise it if your device has the memory.',
        ]
      : []),
    ...(shortage ? [`${shortage.message} ${shortage.advice}`] : []),
  ];
}

export function toolSections({ design }: FactsDataset): string[] {
  const hasTasks = design.formats.includes('lm_eval');
  return [
    '## Use it in other tools',
    `Most want a folder that Transformers loads. With Transformers${hasTasks ? ' and `lm_eval[hf]`' : ''} installed:`,
    codeBlock('sh', [
      `python to_transformers.py ${PRETRAINED}/final ${CONVERTED}`,
      ...(hasTasks
        ? [
            `lm_eval --model hf --model_args pretrained=${CONVERTED} --include_path lm_eval --tasks ${LM_EVAL_TAG} --batch_size 256`,
          ]
        : []),
    ]),
  ];
}
