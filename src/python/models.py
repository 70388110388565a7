"""A trained model, from a LitGPT checkpoint or a Hugging Face folder, and what it makes of rows of tokens."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import torch

from loader import MARKERS, NO_LOSS

# A batch has at most this many logits, and this many tokens.
BATCH_LOGITS, BATCH_TOKENS = 2**26, 2**14

# Tokens, and labels that are not shifted.
Row = tuple[Sequence[int], Sequence[int]]


class UsageError(Exception):
    """Its text names the cause and the fix."""


@dataclass(frozen=True)
class Answer:
    """For each scored token of a row: the right token, the model's likeliest one, and the loss in nats."""

    right: list[int]
    given: list[int]
    losses: list[float]

    @property
    def mean_loss(self) -> float:
        return sum(self.losses) / len(self.losses)

    def matches(self, tokens: Sequence[int]) -> int:
        return sum(given == token for given, token in zip(self.given, tokens, strict=True))


def load_litgpt(folder: Path) -> Any:
    from litgpt import GPT, Config

    network = GPT(Config.from_file(folder / "model_config.yaml"))
    state = torch.load(folder / "lit_model.pth", map_location="cpu", weights_only=True)
    network.load_state_dict(state.get("model", state))
    return network


def load_transformers(folder: Path) -> Any:
    transformers: Any = import_module("transformers")
    transformers.utils.logging.disable_progress_bar()
    try:
        network, notes = transformers.AutoModelForCausalLM.from_pretrained(
            folder, local_files_only=True, trust_remote_code=False, output_loading_info=True
        )
    except (OSError, ValueError) as error:
        raise UsageError(f"Transformers cannot load {folder}: {str(error).splitlines()[0]}") from error
    if notes["missing_keys"]:
        raise UsageError(f"{folder} lacks weights, such as {min(notes['missing_keys'])}. Save the whole model.")
    return network


def check_folder(folder: Path) -> None:
    if not any((folder / name).is_file() for name in ("lit_model.pth", "config.json")):
        raise UsageError(
            f"{folder} has neither lit_model.pth nor config.json. "
            "Give a LitGPT checkpoint, such as out/pretrain/final, or a Hugging Face folder."
        )


class Model:
    def __init__(self, folder: Path) -> None:
        check_folder(folder)
        self.folder = folder
        self.device = "cuda" if torch.cuda.is_available() else "cpu"
        is_litgpt = (folder / "lit_model.pth").is_file()
        self.network = (load_litgpt if is_litgpt else load_transformers)(folder).to(self.device).eval()
        config = self.network.config
        self.vocab_size: int = config.padded_vocab_size if is_litgpt else config.vocab_size
        # A model with rotary positions takes rows of any length, whatever it was trained on.
        is_rotary = any(getattr(config, name, None) for name in ("rope_theta", "rope_parameters"))
        self.longest: int | None = (
            config.block_size if is_litgpt else None if is_rotary else getattr(config, "max_position_embeddings", None)
        )
        self.parameters: int = sum(weights.numel() for weights in self.network.parameters())
        self.tokenizer: Any = None
        if (folder / "tokenizer.json").is_file():
            from tokenizers import Tokenizer

            self.tokenizer = Tokenizer.from_file(str(folder / "tokenizer.json"))
            self.tokenizer.no_padding()

    def encode(self, text: str, is_prompt: bool) -> list[int]:
        """By the model's own tokenizer. Without one, a word is its token's ID."""
        words = text.split()
        if self.tokenizer is None:
            return [MARKERS.get(word) or int(word) for word in words]
        try:
            encoding = self.tokenizer.encode(f" {' '.join(words)}", add_special_tokens=is_prompt)
        except Exception as error:
            raise self.foreign(f"its tokenizer cannot spell {text.strip()}") from error
        if getattr(self.tokenizer.model, "unk_token", None) in encoding.tokens:
            raise self.foreign(f"its tokenizer lacks a word of {text.strip()}")
        return list(encoding.ids)

    def foreign(self, finding: str) -> UsageError:
        return UsageError(f"{self.folder} does not fit this bundle: {finding}. Give a model that was trained on it.")

    def answer(self, probes: Sequence[Sequence[str]]) -> list[Answer]:
        """For pairs of a prompt and its answer."""
        pairs = [(self.encode(prompt, True), self.encode(answer, False)) for prompt, answer in probes]
        return self.score([(prompt + answer, [NO_LOSS] * len(prompt) + answer) for prompt, answer in pairs])

    @torch.no_grad()
    def score(self, rows: Sequence[Row]) -> list[Answer]:
        """Rows of one length go through the model together, so that it never sees padding."""
        by_length: dict[int, list[int]] = defaultdict(list)
        for place, (tokens, _) in enumerate(rows):
            by_length[len(tokens)].append(place)
        answers = [Answer([], [], [])] * len(rows)
        for length, places in by_length.items():
            if length < 2:
                continue
            if self.longest and length - 1 > self.longest:
                raise self.foreign(f"it takes {self.longest} tokens, and a row has {length - 1}")
            size = max(1, min(BATCH_LOGITS // self.vocab_size, BATCH_TOKENS) // length)
            for start in range(0, len(places), size):
                batch = places[start : start + size]
                for place, answer in zip(batch, self.score_batch([rows[place] for place in batch]), strict=True):
                    answers[place] = answer
        return answers

    def score_batch(self, rows: Sequence[Row]) -> list[Answer]:
        tokens, labels = (torch.tensor([row[part] for row in rows], device=self.device) for part in (0, 1))
        if (largest := int(max(tokens.max().item(), labels.max().item()))) >= self.vocab_size:
            raise self.foreign(f"it has {self.vocab_size} tokens, and a row has ID {largest}")
        output = self.network(tokens[:, :-1])
        scored = labels[:, 1:] != NO_LOSS
        logits, right = getattr(output, "logits", output)[scored].float(), labels[:, 1:][scored]
        losses = torch.nn.functional.cross_entropy(logits, right, reduction="none")
        if not losses.isfinite().all():
            raise UsageError(f"{self.folder} gives losses that are not finite. Train it again at a lower rate.")
        counts = scored.sum(dim=1).tolist()
        columns = (column.cpu().split(counts) for column in (right, logits.argmax(dim=-1), losses))
        return [Answer(*(part.tolist() for part in parts)) for parts in zip(*columns, strict=True)]
