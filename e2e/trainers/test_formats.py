"""Each format, through the reader that it is meant for."""

import json
import pickle
from pathlib import Path

import datasets
import numpy as np
import pyarrow.parquet
import pytest
import torch
from free_transformer.synthetic_data import SyntheticDataset
from litdata import StreamingDataset, TokensLoader
from litgpt import Tokenizer as LitTokenizer
from tokenizers import Tokenizer
from transformers import AutoTokenizer

from conftest import ALL_FORMATS, jsonl_rows

FACTS = {"subjects": 1100, "relationships": 2, "objects": 7, "repeats": 2, "shards": 3, "questions_frac": 0.2}
SEQUENCES = {"generator": "pattern", "seq_length": 33, "num_train": 300, "num_val": 20}
NO_BIN = [name for name in ALL_FORMATS if name != "bin"]
DESIGNS = {
    "facts": {**FACTS, "num_nested_objects": 3, "formats": ALL_FORMATS},
    "even rows": {**SEQUENCES, "vocab_size": 65_536, "num_test": 5, "formats": ALL_FORMATS},
    "uneven shards": {**SEQUENCES, "length_variation": 0.9, "pad_token": 3, "shards": 3, "formats": ALL_FORMATS},
    "wide IDs": {**SEQUENCES, "vocab_size": 2_000_000, "formats": NO_BIN},
    "labels": {"generator": "k_hop", "num_train": 90, "num_val": 9, "formats": ALL_FORMATS},
    "many row groups": {"seq_length": 1000, "num_train": 1200, "num_val": 1, "formats": ALL_FORMATS},
}


@pytest.fixture(scope="module", params=DESIGNS)
def bundle(request, make_bundle):
    return make_bundle(**DESIGNS[request.param])


@pytest.fixture(params=["train", "val"])
def split(request):
    return request.param


def ids_of(bundle, split):
    return [row["input_ids"] for row in jsonl_rows(bundle, split)]


def flat(rows):
    return [token for row in rows for token in row]


def design_of(bundle):
    return json.loads((bundle / "design.json").read_text())


def vocab_size_of(bundle):
    return json.loads((bundle / "manifest.json").read_text())["counts"]["vocab_size"]


def joined(bundle, split, ending, load):
    """The arrays of a split's shards end to end, or None if there are none."""
    paths = [path for path in sorted(bundle.glob(f"{split}*{ending}")) if "_" not in path.name.removesuffix(ending)]
    return np.concatenate([load(path) for path in paths]) if paths else None


def load_tensor(path):
    tensor = torch.load(path, weights_only=True)
    assert tensor.dtype == torch.int64
    assert torch.equal(torch.load(path, weights_only=True, mmap=True), tensor)
    return tensor.numpy()


@pytest.mark.parametrize(("ending", "load"), [(".npy", np.load), (".pt", load_tensor)])
def test_arrays_are_the_padded_rows(bundle, split, ending, load):
    rows = ids_of(bundle, split)
    array, lengths = (joined(bundle, split, suffix + ending, load) for suffix in ("", "_lengths"))
    pad = design_of(bundle).get("pad_token", 1)
    assert array.tolist() == [row + [pad] * (array.shape[1] - len(row)) for row in rows]
    assert (lengths.tolist() if lengths is not None else [array.shape[1]] * len(rows)) == [len(row) for row in rows]
    labels = joined(bundle, split, "_labels" + ending, load)
    expected = [
        row["labels"] + [-100] * (array.shape[1] - len(row["labels"]))
        for row in jsonl_rows(bundle, split)
        if "labels" in row
    ]
    assert ([] if labels is None else labels.tolist()) == expected
    if ending == ".npy":
        assert array.dtype == (np.uint16 if vocab_size_of(bundle) <= 65_536 else np.uint32)


def test_tensors_have_their_metadata(bundle):
    rows, width = torch.load(bundle / "val.pt", weights_only=True).shape
    expected = {"vocab_size": vocab_size_of(bundle), "seq_length": width, "num_samples": rows, "seed": 42}
    assert json.loads((bundle / "val_metadata.json").read_text()) == expected
    assert len(SyntheticDataset(str(bundle / "val.pt"))) == rows


def test_bin_is_what_nanogpt_reads(bundle, split):
    tokens = joined(bundle, split, ".bin", lambda path: np.memmap(path, dtype=np.uint16, mode="r"))
    if vocab_size_of(bundle) > 65_536:
        assert tokens is None
        return
    assert tokens.tolist() == flat(ids_of(bundle, split))
    meta = pickle.loads((bundle / "meta.pkl").read_bytes())
    assert meta["vocab_size"] == vocab_size_of(bundle) == len(meta["itos"])
    assert all(meta["stoi"][text] == token for token, text in meta["itos"].items())
    # The sampler looks up each character of its prompt, a newline by default, and joins the text of each token.
    assert meta["stoi"]["\n"] in meta["itos"]
    texts = sorted(bundle.glob({"train": "data/*", "val": "val_data/*"}[split])) or sorted(bundle.glob(f"{split}*.txt"))
    assert "".join(meta["itos"][token] for token in tokens).split() == "".join(map(Path.read_text, texts)).split()


def test_litdata_gives_the_token_stream(bundle, split):
    tokens = flat(ids_of(bundle, split))
    blocks = StreamingDataset(str(bundle / "litdata" / split), item_loader=TokensLoader(block_size=50))
    assert flat(block.tolist() for block in blocks) == tokens[: len(tokens) // 50 * 50]


def test_pyarrow_and_datasets_read_the_rows(bundle, tmp_path):
    tables = [pyarrow.parquet.read_table(path).to_pylist() for path in sorted(bundle.glob("train*.parquet"))]
    assert flat(tables) == jsonl_rows(bundle)
    found = datasets.load_dataset(str(bundle), cache_dir=str(tmp_path))
    expected = {
        "train": jsonl_rows(bundle),
        "validation": jsonl_rows(bundle, "val"),
        "test": jsonl_rows(bundle, "test"),
    }
    assert {name: rows.to_list() for name, rows in found.items()} == {
        name: rows for name, rows in expected.items() if rows
    }


@pytest.mark.parametrize("formats", [["jsonl"], ["jsonl", "parquet"]])
def test_datasets_reads_masks_and_features(make_bundle, tmp_path, formats):
    extras = {"length_variation": 1, "padding": True, "include_features": True, "stages": [{}]}
    bundle = make_bundle(**SEQUENCES, **extras, formats=formats)
    assert datasets.load_dataset(str(bundle), cache_dir=str(tmp_path))["train"].to_list() == jsonl_rows(bundle)


@pytest.mark.parametrize(("design", "texts"), [(FACTS, "data/*"), ({**SEQUENCES, "shards": 2}, "train*.txt")])
def test_datasets_finds_the_splits_of_a_text_bundle(make_bundle, tmp_path, design, texts):
    bundle = make_bundle(**design, formats=["text"])
    found = datasets.load_dataset(str(bundle), cache_dir=str(tmp_path))
    assert list(found) == ["train", "validation"]
    assert list(found["train"]["text"]) == flat(path.read_text().splitlines() for path in sorted(bundle.glob(texts)))


def test_text_of_sequences_is_the_ids(make_bundle):
    bundle = make_bundle(**SEQUENCES, formats=["text", "jsonl"])
    assert np.loadtxt(bundle / "train.txt", dtype=int).tolist() == ids_of(bundle, "train")


@pytest.mark.parametrize(
    "settings",
    [
        {"inversion_frac": 0.5, "num_nested_objects": 3},
        {"phrase_creator": "simplerepeats", "subjects": 30},
        {"phrase_creator": "nonsense", "inversion_frac": 0.5, "shuffle": True},
        {"subjects": 40, "relationships": 20, "objects": 600},
    ],
)
def test_every_tokenizer_gives_the_ids_of_the_binary_formats(make_bundle, settings):
    bundle = make_bundle(**{**FACTS, **settings}, edits=[{"finetuning_phrase_creator": "qa"}], formats=["text", "bin"])
    plain = Tokenizer.from_file(str(bundle / "metadata/tokenizer.json"))
    auto = AutoTokenizer.from_pretrained(bundle / "metadata")
    lit = LitTokenizer(bundle / "metadata")
    encoders = [
        lambda text: plain.encode(text).ids,
        lambda text: auto(text)["input_ids"],
        # LitGPT drops the end-of-text token at the end of a text, and puts one before the next when it trains.
        lambda text: [*lit.encode(text).tolist(), lit.eos_id],
    ]
    assert plain.get_vocab_size() == len(auto) == lit.vocab_size == vocab_size_of(bundle)

    for split, folder in (("train", "data"), ("val", "val_data")):
        texts = [path.read_text() for path in sorted((bundle / folder).iterdir())]
        expected = np.fromfile(bundle / f"{split}.bin", dtype=np.uint16).tolist()
        assert auto.unk_token_id not in expected
        assert plain.decode(expected, skip_special_tokens=False) == "".join(texts)
        for encode in encoders:
            assert flat(map(encode, texts)) == flat(encode(text.strip()) for text in texts) == expected

    for path in [*bundle.glob("questions/*"), *bundle.glob("ft*/ft_validations/*")]:
        words = path.read_text().split()
        assert [plain.id_to_token(token) for token in plain.encode(path.read_text()).ids] == [
            "Ġ" + word for word in words
        ]


def test_the_pickled_graph_is_the_tokenized_one(make_bundle):
    bundle = make_bundle(
        subjects=3,
        relationships=70,
        objects=999,
        repeats=9,
        minority_position_entity_frac=0.5,
        num_nested_objects=2,
        edits=[{}],
    )
    paths = list(bundle.glob("**/*_tokenized.pkl"))
    assert len(paths) > 1
    for path in paths:
        lines = [line.split("\t")[:-1] for line in path.with_suffix(".txt").read_text().splitlines()]
        expected = [[[int(token) for token in word.split(",")] if word else None for word in line] for line in lines]
        assert pickle.loads(path.read_bytes()) == expected
