"""A trained model (a LitGPT checkpoint, a Hugging Face folder or a PEFT adapter), and its answers to rows of tokens."""

from __future__ import annotations

import inspect
import json
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import torch

from loader import NO_LOSS, numbered_ids

# A batch has at most this many logits, and this many tokens.
BATCH_LOGITS, BATCH_TOKENS = 2**26, 2**14

ADAPTER_CONFIG = "adapter_config.json"
WHOLE_WEIGHTS = ("model*.safetensors", "pytorch_model*.bin")

# A row has tokens, and labels that are not shifted.
Row = tuple[Sequence[int], Sequence[int]]


class UsageError(Exception):
    """An error that the user can correct. Its text names the cause and the fix."""


@dataclass(frozen=True)
class Answer:
    """For each scored token of a row: the right token, the model's likeliest one, and the loss in nats."""

    right: list[int]
    given: list[int]
    losses: list[float]

    @property
    def mean_loss(self) -> float:
        return sum(self.losses) / len(self.losses)

    @property
    def is_right(self) -> bool:
        return self.given == self.right

    def matches(self, tokens: Sequence[int]) -> int:
        return sum(given == token for given, token in zip(self.given, tokens, strict=True))


@contextmanager
def loading(what: str, fix: str = "If a file is cut short or damaged, copy or save it again.") -> Iterator[None]:
    """Turns any failure to load a file into a UsageError.

    Each library has errors of its own for a file that it cannot read, and some raise a bare Exception.
    """
    try:
        yield
    except (UsageError, ModuleNotFoundError):
        raise
    except Exception as error:
        lines = str(error).strip().splitlines() or [type(error).__name__]
        # PyTorch lists the weights that do not fit below a heading.
        reason = " ".join(map(str.strip, lines[:2])) if lines[0].endswith(":") else lines[0]
        raise UsageError(f"Cannot load {what}: {reason.split('. ')[0].rstrip('.')}. {fix}") from error


def load_litgpt(folder: Path) -> Any:
    from litgpt import GPT, Config

    settings, weights = folder / "model_config.yaml", folder / "lit_model.pth"
    with loading(str(settings)):
        network = GPT(Config.from_file(settings))
    with loading(str(weights)):
        state = torch.load(weights, map_location="cpu", weights_only=True)
    with loading(str(weights), f"Give it the {settings.name} that it was trained with."):
        network.load_state_dict(state.get("model", state))
    return network


def load_transformers(folder: Path) -> Any:
    transformers: Any = import_module("transformers")
    transformers.utils.logging.disable_progress_bar()
    if (folder / ADAPTER_CONFIG).is_file():
        # Without PEFT, Transformers would pass over an adapter that lies beside the weights.
        import_module("peft")
    with loading(f"{folder} with Transformers"):
        network, notes = transformers.AutoModelForCausalLM.from_pretrained(
            folder,
            local_files_only=True,
            trust_remote_code=False,
            output_loading_info=True,
            ignore_mismatched_sizes=True,
        )
    if notes["missing_keys"]:
        raise UsageError(f"{folder} lacks weights, such as {min(notes['missing_keys'])}. Save the whole model.")
    if notes["mismatched_keys"]:
        raise UsageError(f"The weights of {folder} have other sizes than its config.json says. Save the model again.")
    return network


def is_adapter(folder: Path) -> bool:
    """Whether the folder holds a PEFT adapter without the model that it adapts."""
    return (folder / ADAPTER_CONFIG).is_file() and not any(any(folder.glob(pattern)) for pattern in WHOLE_WEIGHTS)


def base_of(adapter: Path) -> Path:
    """The model that an adapter names: a path, which may start at the working folder, or a name in the local cache."""
    with loading(str(adapter / ADAPTER_CONFIG)):
        name = json.loads((adapter / ADAPTER_CONFIG).read_text(encoding="utf-8")).get("base_model_name_or_path")
    transformers: Any = import_module("transformers")
    try:
        return Path(transformers.utils.cached_file(name or "", "config.json", local_files_only=True)).parent
    except (OSError, ValueError, TypeError) as error:
        cause = f"{adapter} is an adapter for {name or 'a model that it does not name'}, which was not found."
        raise UsageError(f"{cause} Give that model's folder with --base.") from error


def load_adapter(folder: Path, base: Path) -> Any:
    peft: Any = import_module("peft")
    # PEFT would look for missing weights online.
    if not any(folder.glob("adapter_model.*")):
        raise UsageError(f"{folder} has no adapter_model.safetensors. Save the adapter again.")
    network = load_transformers(base)
    fix = f"Check that its files are whole and that it was trained on {base}, or give another model with --base."
    with loading(f"the adapter {folder}", fix), warnings.catch_warnings():
        # PEFT only warns of missing weights, and leaves those layers as they were before training.
        warnings.filterwarnings("error", message=".*missing adapter keys")
        return peft.PeftModel.from_pretrained(network, folder, torch_device="cpu")


def load_tokenizer(folders: Sequence[Path]) -> Any:
    """The first tokenizer.json in these folders, or None."""
    path = next((path for folder in folders if (path := folder / "tokenizer.json").is_file()), None)
    if path is None:
        return None
    from tokenizers import Tokenizer

    with loading(str(path)):
        tokenizer = Tokenizer.from_file(str(path))
    # A tokenizer is saved with the settings of its last use in training, which would change the probes.
    tokenizer.no_padding()
    tokenizer.no_truncation()
    if getattr(tokenizer.model, "dropout", None):
        tokenizer.model.dropout = None
    return tokenizer


def check_folder(folder: Path) -> None:
    if (config := folder / "config.json").is_file() and b'"tokenloom_' in config.read_bytes():
        raise UsageError(
            f"Transformers has no class for the trial's model in {folder}. "
            "Its scores on this design are in the results.json that was saved with it."
        )
    if any((folder / name).is_file() for name in ("lit_model.pth", "config.json", ADAPTER_CONFIG)):
        return
    if (folder / "lit_model.pth.lora").is_file():
        raise UsageError(f"{folder} has only LitGPT's LoRA weights. Run litgpt merge_lora {folder} first.")
    raise UsageError(
        f"{folder} has neither lit_model.pth nor config.json. "
        "Give a LitGPT checkpoint, such as out/pretrain/final, a Hugging Face folder or a PEFT adapter's folder."
    )


class Model:
    def __init__(self, folder: Path, base: Path | None = None, reads_english: bool = False) -> None:
        """If the folder is an adapter's, `base` stands in for the model that the adapter names."""
        check_folder(folder)
        self.folder, self.reads_english = folder, reads_english
        self.device = "cuda" if torch.cuda.is_available() else "cpu"
        is_litgpt = (folder / "lit_model.pth").is_file()
        if is_adapter(folder):
            base = base or base_of(folder)
            network, self.tokenizer = load_adapter(folder, base), load_tokenizer([folder, base])
        else:
            network, self.tokenizer = (
                (load_litgpt if is_litgpt else load_transformers)(folder),
                load_tokenizer([folder]),
            )
        self.network = network.to(self.device).eval()
        config = self.network.config
        self.vocab_size: int = config.padded_vocab_size if is_litgpt else config.vocab_size
        # A model with rotary positions takes rows of any length, whatever it was trained on.
        is_rotary = any(getattr(config, name, None) for name in ("rope_theta", "rope_parameters"))
        self.longest: int | None = (
            config.block_size if is_litgpt else None if is_rotary else getattr(config, "max_position_embeddings", None)
        )
        self.parameters: int = sum(weights.numel() for weights in self.network.parameters())
        self.can_skip_logits = "logits_to_keep" in inspect.signature(self.network.forward).parameters

    def encode(self, text: str, is_prompt: bool) -> list[int]:
        """Encodes text with the model's own tokenizer. Without one, each word is read as a token ID."""
        if self.tokenizer is None:
            if self.reads_english:
                raise UsageError(f"{self.folder} has no tokenizer.json, which English needs. Copy the model's there.")
            return numbered_ids(text)
        # Each numbered word has a space before it. English text is spaced as the corpus has it.
        spelled = text if self.reads_english else " " + " ".join(text.split())
        try:
            encoding = self.tokenizer.encode(spelled, add_special_tokens=is_prompt)
        except Exception as error:
            raise self.foreign(f"its tokenizer cannot spell {text.strip()}") from error
        if getattr(self.tokenizer.model, "unk_token", None) in encoding.tokens:
            raise self.foreign(f"its tokenizer lacks a word of {text.strip()}")
        # A start token that the tokenizer adds is kept, but an end token would stand between prompt and answer.
        ids, is_added = list(encoding.ids), list(encoding.special_tokens_mask)
        while is_added and is_added.pop():
            ids.pop()
        return ids

    def foreign(self, finding: str) -> UsageError:
        return UsageError(f"{self.folder} does not fit this bundle: {finding}. Give a model that was trained on it.")

    def row_of(self, prompt: str, answer: str) -> Row:
        """The tokens of a probe, with labels for those of its answer."""
        of_prompt = self.encode(prompt, True)
        # A pretrained tokenizer may cut an answer differently on its own than it does within the sentence.
        tokens = self.encode(prompt + answer, True) if self.reads_english else of_prompt + self.encode(answer, False)
        # A token that spans the end of the prompt and the start of the answer belongs to the answer.
        start = len(of_prompt)
        while tokens[:start] != of_prompt[:start]:
            start -= 1
        return tokens, [NO_LOSS] * start + tokens[start:]

    def answer(self, probes: Sequence[Sequence[str]]) -> list[Answer]:
        """Scores probes, each of which is a prompt and its answer. An English answer brings its own space."""
        return self.score([self.row_of(prompt, answer) for prompt, answer in probes])

    def possible_row(self, prompt: str, answer: str) -> Row | None:
        """The row of an answer, or None if the model lacks the words or the room to give it."""
        try:
            row = self.row_of(prompt, answer)
        except UsageError:
            return None
        return row if max(row[0]) < self.vocab_size and self.has_room(len(row[0])) else None

    def has_room(self, length: int) -> bool:
        """The last token of a row is only predicted, so it needs no room."""
        return not self.longest or length - 1 <= self.longest

    def batches(self, rows: Sequence[Row]) -> Iterator[list[int]]:
        """The places of each batch's rows. Those of one length go together, so that the model never sees padding."""
        by_length: dict[int, list[int]] = defaultdict(list)
        for place, (tokens, _) in enumerate(rows):
            by_length[len(tokens)].append(place)
        for length, places in by_length.items():
            if length < 2:
                continue
            if not self.has_room(length):
                raise self.foreign(f"it takes {self.longest} tokens, and a row has {length - 1}")
            size = max(1, min(BATCH_LOGITS // self.vocab_size, BATCH_TOKENS) // length)
            for start in range(0, len(places), size):
                yield places[start : start + size]

    def score(self, rows: Sequence[Row]) -> list[Answer]:
        answers = [Answer([], [], [])] * len(rows)
        for batch in self.batches(rows):
            for place, answer in zip(batch, self.score_batch([rows[place] for place in batch]), strict=True):
                answers[place] = answer
        return answers

    def log_probabilities(self, rows: Sequence[Row]) -> Iterator[tuple[int, torch.Tensor]]:
        """The place of each row, with the log probability of every token at each of its scored positions."""
        for batch in self.batches(rows):
            logits, _, counts = self.scored_logits([rows[place] for place in batch])
            yield from zip(batch, logits.log_softmax(dim=-1).cpu().split_with_sizes(counts), strict=True)

    @torch.no_grad()
    def scored_logits(self, rows: Sequence[Row]) -> tuple[torch.Tensor, torch.Tensor, list[int]]:
        """The logits and the right token at each scored position of a batch, and how many of those each row has."""
        tokens, labels = (torch.tensor([row[part] for row in rows], device=self.device) for part in (0, 1))
        if (largest := int(max(tokens.max().item(), labels.max().item()))) >= self.vocab_size:
            raise self.foreign(f"it has {self.vocab_size} tokens, and a row has ID {largest}")
        # Logits are costly with a large vocabulary, and none are needed before the first token that some row scores.
        first = int((labels[:, 1:] != NO_LOSS).any(dim=0).int().argmax())
        targets = labels[:, 1 + first :]
        scored, kept = targets != NO_LOSS, targets.shape[1]
        output = self.network(tokens[:, :-1], **({"logits_to_keep": kept} if self.can_skip_logits else {}))
        # Other networks give the logits of the whole row, and an adapter with a learned prompt gives more before those.
        logits = getattr(output, "logits", output)[:, -kept:][scored].float()
        return logits, targets[scored], scored.sum(dim=1).tolist()

    def score_batch(self, rows: Sequence[Row]) -> list[Answer]:
        logits, right, counts = self.scored_logits(rows)
        losses = torch.nn.functional.cross_entropy(logits, right, reduction="none")
        if not losses.isfinite().all():
            raise UsageError(f"{self.folder} gives losses that are not finite. Train it again at a lower rate.")
        columns = (column.cpu().split_with_sizes(counts) for column in (right, logits.argmax(dim=-1), losses))
        return [Answer(*(part.tolist() for part in parts)) for parts in zip(*columns, strict=True)]
