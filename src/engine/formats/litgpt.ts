/** LitGPT configurations. Their paths are relative to the bundle's root, from where they are run. */
import type { FactsDataset } from '../facts/dataset';
import { informationBits } from '../facts/information';

const BLOCK_SIZE = 64;
/** With more, a small corpus leaves some workers without a batch, and then LitGPT gets none at all. */
const WORKERS = 1;
const PRETRAINED = 'out/pretrain';

/** A transformer stores about 2 bits in a parameter; each of these has several times the room that it needs. */
const SIZES = [
  { bits: 50_000, layers: 2, width: 128, batch: 16, rate: 0.003 },
  { bits: 1_000_000, layers: 4, width: 256, batch: 64, rate: 0.001 },
  { bits: 10_000_000, layers: 8, width: 512, batch: 256, rate: 0.0006 },
  { bits: Infinity, layers: 12, width: 1024, batch: 256, rate: 0.0003 },
];

function sizeFor(dataset: FactsDataset): (typeof SIZES)[number] {
  const bits = informationBits(dataset);
  return SIZES.find((size) => bits <= size.bits) ?? SIZES[0];
}

/** The fewest tokens that give the pretraining configuration one batch. */
export function tokensPerBatch(dataset: FactsDataset): number {
  return WORKERS * sizeFor(dataset).batch * (BLOCK_SIZE + 1);
}

export function canPretrain({ design, totals }: FactsDataset): boolean {
  return totals.sentences > 0 && (design.formats.includes('text') || design.formats.includes('litdata'));
}

export function pretrainConfig(dataset: FactsDataset): string {
  const { design, totals } = dataset;
  const { layers, width, batch, rate } = sizeFor(dataset);
  const steps = Math.ceil(totals.tokens / (batch * BLOCK_SIZE));
  const data = design.formats.includes('litdata')
    ? `litgpt.data.LitData
  init_args:
    data_path: litdata
    split_names: [train, val]`
    : `litgpt.data.TextFiles
  init_args:
    train_data_path: data
    val_data_path: val_data`;
  return `# From the bundle's root: litgpt pretrain --config pretrain.yaml
model_name: tokenloom
model_config:
  name: tokenloom
  vocab_size: ${totals.vocab_size}
  padding_multiple: 64
  block_size: ${BLOCK_SIZE}
  n_layer: ${layers}
  n_embd: ${width}
  n_head: ${width / 32}
tokenizer_dir: metadata
out_dir: ${PRETRAINED}
precision: 32-true
devices: 1
logger_name: csv
data:
  class_path: ${data}
    num_workers: ${WORKERS}
train:
  # One pass over the corpus, which states each fact ${design.repeats} times.
  max_tokens: ${steps * batch * BLOCK_SIZE}
  global_batch_size: ${batch}
  micro_batch_size: ${batch}
  lr_warmup_steps: ${Math.min(2000, Math.floor(steps / 20))}
  min_lr: ${(rate / 10).toFixed(5)}
  max_norm: 1.0
  log_interval: 100
  save_interval: 10000
eval:
  interval: 1000
  max_iters: 20
optimizer:
  class_path: torch.optim.AdamW
  init_args:
    lr: ${rate}
    weight_decay: 0.01
`;
}

/** Without held-out controls to validate on, LitGPT takes a share of the training rows. */
export function finetuneConfig(folder: string, trainRows: number, hasValidation: boolean): string {
  const batch = Math.min(32, Math.ceil(trainRows / 4));
  const source = hasValidation
    ? `${folder}/finetuning_data`
    : `${folder}/finetuning_data/train.jsonl\n    val_split_fraction: 0.25`;
  return `# From the dataset's root: litgpt finetune_full --config ${folder}/finetune.yaml
checkpoint_dir: ${PRETRAINED}/final
out_dir: out/${folder}
precision: 32-true
data:
  class_path: litgpt.data.JSON
  init_args:
    json_path: ${source}
    # The other styles wrap a prompt in English, which this vocabulary cannot spell.
    prompt_style:
      class_path: litgpt.prompts.Default
    mask_prompt: true
    num_workers: 0
train:
  epochs: 5
  global_batch_size: ${batch}
  micro_batch_size: ${batch}
  lr_warmup_steps: ${Math.min(100, Math.ceil(trainRows / batch / 4))}
  log_interval: 100
  save_interval: 10000
eval:
  interval: 1000
  max_new_tokens: 4
optimizer:
  class_path: torch.optim.AdamW
  init_args:
    lr: 0.0003
`;
}
