"""Files as the real pandas, NumPy, datasets, PyTorch and litData write them, read back by the command."""

import csv
import json
import subprocess

import datasets
import numpy as np
import pandas as pd
import pytest
import torch
from litdata import TokensLoader
from litdata.streaming import Cache

from conftest import ROOT

WIDE = pd.DataFrame(
    {
        "name": ["ash", "Old Oak", "Zoë", "yew, the"],
        "site": ["hill", None, 'the "dale"', "hill"],
        "runs_on": ["wind", "water", "wind", None],
    }
)
LONG = WIDE.melt("name").dropna().set_axis(["head", "relation", "tail"], axis=1)
FACTS = set(LONG.itertuples(index=False, name=None))

RANDOM = np.random.default_rng(0)
ROWS = [RANDOM.integers(2, 2000, length).tolist() for length in (40, 3, 25, 40, 17, 31)]
PADDED = np.array([row + [0] * (40 - len(row)) for row in ROWS])
MASK = (PADDED > 0).astype(int)
FRAME = pd.DataFrame(np.where(MASK, PADDED, np.nan))
MASKED = {"input_ids": PADDED, "attention_mask": MASK}


def run(*words):
    return subprocess.run(["node", ROOT / "dist/cli/tokenloom.js", *map(str, words)], capture_output=True, text=True)


def report_of(path, *flags):
    result = run("analyze", path, "--json", *flags)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def hub(columns):
    return datasets.Dataset.from_dict({name: list(values) for name, values in columns.items()})


TABLES = {
    "index.csv": WIDE.to_csv,
    "shuffled.csv": WIDE.sample(frac=1, random_state=1).to_csv,
    "subject-as-index.csv": WIDE.set_index("name").rename_axis(None).to_csv,
    "like-r.txt": lambda path: WIDE.to_csv(path, sep=" ", na_rep="NA", index_label=False, quoting=csv.QUOTE_ALL),
    "european.csv": lambda path: WIDE.to_csv(path, sep=";", index=False, encoding="cp1252"),
    "excel.txt": lambda path: WIDE.to_csv(path, sep="\t", index=False, encoding="utf-16"),
    "packed.csv.gz": WIDE.to_csv,
    "packed.csv.zip": WIDE.to_csv,
    "triples.csv": LONG[["tail", "head", "relation"]].to_csv,
    "bare.tsv": lambda path: LONG.to_csv(path, sep="\t", header=False, index=False),
    "melted.csv": WIDE.melt("name").to_csv,
    "lines.jsonl": lambda path: WIDE.to_json(path, orient="records", lines=True),
    "records.json": lambda path: LONG.to_json(path, orient="records", indent=2),
    "frame.parquet": LONG.to_parquet,
    "hub.csv": lambda path: datasets.Dataset.from_pandas(LONG).to_csv(path),
    "hub.jsonl": lambda path: datasets.Dataset.from_pandas(WIDE).to_json(path),
    "hub.parquet": lambda path: datasets.Dataset.from_pandas(WIDE).to_parquet(path),
    "savetxt.txt": lambda path: np.savetxt(path, LONG, fmt="%s", delimiter="\t", header="head\trelation\ttail"),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_gives_its_facts(name, tmp_path):
    TABLES[name](tmp_path / name)
    result = run("facts", "--table", tmp_path / name, "-n", 1, "--output-dir", tmp_path / "out")
    assert result.returncode == 0, result.stderr
    written = pd.read_csv(tmp_path / "out/metadata/table.csv").melt("subject").dropna()
    assert set(written.itertuples(index=False, name=None)) == FACTS


def save_with_mask(path):
    np.save(path, PADDED)
    np.save(path.with_stem(f"{path.stem}_mask"), MASK > 0)


def save_litdata(path):
    cache = Cache(str(path), chunk_size=80, item_loader=TokensLoader())
    for place, row in enumerate(ROWS):
        cache[place] = torch.tensor(row, dtype=torch.int32)
    cache.done()
    cache.merge()


SEQUENCES = {
    "frame.csv": FRAME.to_csv,
    "no-index.csv": lambda path: FRAME.to_csv(path, index=False),
    "markers.tsv.gz": lambda path: FRAME.to_csv(path, sep="\t", na_rep="NA", float_format="%f"),
    "frame.parquet": FRAME.rename(columns=str).to_parquet,
    "lists.csv": pd.DataFrame({"input_ids": ROWS, "label": 1}).to_csv,
    "arrays.csv": pd.DataFrame({"ids": map(np.array, ROWS)}).to_csv,
    "scalars.csv": pd.DataFrame({"tokens": [list(np.array(row)) for row in ROWS]}).to_csv,
    "savetxt.txt": lambda path: np.savetxt(path, FRAME),
    "decimals.csv": lambda path: np.savetxt(path, FRAME, fmt="%f", delimiter=",", header="my rows"),
    "fortran.npy": lambda path: np.save(path, np.asfortranarray(FRAME)),
    "half.npy": lambda path: np.save(path, np.ascontiguousarray(FRAME, dtype=np.float16)),
    "masked.npy": save_with_mask,
    "masked.npz": lambda path: np.savez_compressed(path, **MASKED),
    "hub.csv": lambda path: hub({"input_ids": ROWS}).to_csv(path),
    "hub-masked.csv": lambda path: hub(MASKED).to_csv(path),
    "hub.jsonl": lambda path: hub(MASKED).to_json(path),
    "hub.parquet": lambda path: hub(MASKED).to_parquet(path),
    "masked.pt": lambda path: torch.save({name: torch.tensor(array) for name, array in MASKED.items()}, path),
    "transposed.pt": lambda path: torch.save(torch.tensor(FRAME.to_numpy().T.copy()).T, path),
    "view.pt": lambda path: torch.save(torch.tensor(np.pad(FRAME.to_numpy(), 2)).contiguous()[2:-2, 2:-2], path),
    "litdata": save_litdata,
}


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    path = tmp_path_factory.mktemp("rows") / "rows.json"
    path.write_text(json.dumps(ROWS))
    report = report_of(path)
    assert (report["num_sequences"], report["num_tokens"]) == (len(ROWS), MASK.sum())
    return report


@pytest.mark.parametrize("name", SEQUENCES)
def test_rows_give_their_report(name, tmp_path, expected):
    SEQUENCES[name](tmp_path / name)
    assert report_of(tmp_path / name) == expected


def test_columns_that_count_could_be_a_row(tmp_path, expected):
    FRAME.astype("Int64").to_csv(tmp_path / "rows.csv", index=False)
    assert "--header yes" in run("analyze", tmp_path / "rows.csv").stderr
    assert report_of(tmp_path / "rows.csv", "--header", "yes") == expected


def test_bare_tokens_need_their_type_and_borders(tmp_path, expected):
    np.concatenate(ROWS).astype(np.uint32).tofile(tmp_path / "train.bin")
    np.savetxt(tmp_path / "lengths.txt", MASK.sum(axis=1), fmt="%d")
    assert "--dtype" in run("analyze", tmp_path / "train.bin").stderr
    assert report_of(tmp_path / "train.bin", "--dtype", "uint32", "--lengths", tmp_path / "lengths.txt") == expected


REFUSED = {
    "long.csv": (lambda path: hub({"input_ids": [list(range(2000))]}).to_csv(path), "NumPy left tokens out"),
    "frame.pkl": (FRAME.to_pickle, "pickle"),
    "frame.feather": (FRAME.rename(columns=str).to_feather, "Feather"),
    "frame.csv.bz2": (FRAME.to_csv, "bzip2"),
    "frame.csv.xz": (FRAME.to_csv, "xz"),
    "frame.csv.tar.gz": (FRAME.to_csv, "tar"),
    "zstd.parquet": (lambda path: FRAME.rename(columns=str).to_parquet(path, compression="zstd"), "ZSTD"),
    "objects.npy": (lambda path: np.save(path, np.array(ROWS, dtype=object)), "pickle"),
    "model.pt": (lambda path: torch.save(torch.nn.Linear(2, 2), path), "other than a tensor"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_cause(name, tmp_path):
    write, cause = REFUSED[name]
    write(tmp_path / name)
    result = run("analyze", tmp_path / name)
    assert result.returncode == 2
    assert cause in result.stderr.replace(name, "")
