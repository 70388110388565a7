"""Turns a LitGPT checkpoint of Llama's layout into a folder that Transformers loads, with its tokenizer.

python to_transformers.py out/pretrain/final out/pretrain/llama
"""

import argparse
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import torch
import transformers
from litgpt.scripts.convert_lit_checkpoint import copy_weights_llama
from safetensors import SafetensorError

from models import UsageError, load_litgpt
from probe import say

END_OF_TEXT, PADDING = 0, 1
TOKENIZER_FILES = ("tokenizer.json", "tokenizer_config.json")
NOT_LLAMA = (
    "has not Llama's layout, as pretrain.yaml gives it. Use litgpt convert_from_litgpt and a config of your own."
)


def llama_of(network: Any) -> Any:
    config = network.config
    llama: Any = transformers.LlamaConfig
    settings = llama(
        vocab_size=config.padded_vocab_size,
        hidden_size=config.n_embd,
        intermediate_size=config.intermediate_size,
        num_hidden_layers=config.n_layer,
        num_attention_heads=config.n_head,
        num_key_value_heads=config.n_query_groups,
        head_dim=config.head_size,
        max_position_embeddings=config.block_size,
        rms_norm_eps=config.norm_eps,
        rope_theta=config.rope_base,
        bos_token_id=END_OF_TEXT,
        eos_token_id=END_OF_TEXT,
        pad_token_id=PADDING,
        # ROME and MEMIT read these sizes under GPT-2's names.
        n_embd=config.n_embd,
        n_layer=config.n_layer,
        n_positions=config.block_size,
    )
    models: Any = transformers.AutoModelForCausalLM
    model = models.from_config(settings)
    weights: dict[str, torch.Tensor] = {}
    copy_weights_llama(config, weights, network.state_dict())
    model.load_state_dict(weights)
    return model.eval()


def save(model: Any, checkpoint: Path, output: Path) -> None:
    """Writes beside the folder and then moves, so that a full disk leaves no partial model to block a retry."""
    output.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=output.parent, prefix=".partial-") as partial:
        model.save_pretrained(partial)
        for name in TOKENIZER_FILES:
            if (checkpoint / name).exists():
                shutil.copyfile(checkpoint / name, Path(partial) / name)
        output.mkdir(exist_ok=True)
        for path in Path(partial).iterdir():
            shutil.move(path, output)


@torch.no_grad()
def convert(checkpoint: Path, output: Path) -> None:
    if not (checkpoint / "lit_model.pth").is_file():
        raise UsageError(f"{checkpoint} has no lit_model.pth. Give a LitGPT checkpoint, such as out/pretrain/final.")
    if output.exists() and (output.is_file() or any(output.iterdir())):
        raise UsageError(f"{output} is in use. Give a new or empty folder.")
    network = load_litgpt(checkpoint).eval()
    try:
        model = llama_of(network)
    except (KeyError, RuntimeError, ValueError) as error:
        raise UsageError(f"{checkpoint} {NOT_LLAMA}") from error
    # Some settings change what a model computes and none of its weights.
    tokens = torch.arange(min(16, network.config.block_size, network.config.vocab_size))[None]
    if not torch.allclose(model(tokens).logits, network(tokens), atol=1e-3):
        raise UsageError(f"{checkpoint} {NOT_LLAMA}")
    try:
        save(model, checkpoint, output)
    except (OSError, SafetensorError) as error:
        raise UsageError(f"{output} was not written: {error}. Make room, or give another folder.") from error


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    try:
        convert(arguments.checkpoint, arguments.output)
    except UsageError as error:
        parser.exit(2, f"{error}\n")
    say(f"Wrote {arguments.output}.", sys.stdout)
