"""What a researcher would write without Tokenloom. Usage: baselines.py npy|jsonl FOLDER, or analyze FILE."""

import json
import math
import sys
from collections import Counter
from itertools import pairwise
from pathlib import Path

SPLITS = {"train": 50_000, "val": 5_000}
VOCABULARY, LENGTH = 10_000, 512


def write(kind, folder):
    import numpy as np

    folder.mkdir()
    rng = np.random.default_rng(42)
    for split, rows in SPLITS.items():
        tokens = rng.integers(VOCABULARY, size=(rows, LENGTH), dtype=np.uint16)
        if kind == "npy":
            np.save(folder / f"{split}.npy", tokens)
            continue
        with open(folder / f"{split}.jsonl", "w") as file:
            file.writelines(json.dumps({"input_ids": row.tolist()}) + "\n" for row in tokens)


def analyze(path):
    """The guide's measures, but for the pattern ratio, which it leaves undefined."""
    with open(path) as file:
        rows = [json.loads(line)["input_ids"] for line in file]
    tokens, triples, totals = Counter(), Counter(), Counter()
    for row in rows:
        tokens.update(row)
        for start in range(len(row) - 2):
            triples[tuple(row[start : start + 3])] += 1
        shares = [count / len(row) for count in Counter(row).values()]
        totals["avg_length"] += len(row)
        totals["local_coherence"] += sum(a == b for a, b in pairwise(row)) / (len(row) - 1)
        totals["global_coherence"] += max(shares)
        totals["average_entropy"] -= sum(share * math.log2(share) for share in shares)
    totals["sequence_diversity"] = len(set(map(tuple, rows)))
    print({name: total / len(rows) for name, total in totals.items()}, len(tokens), triples.most_common(10))


if sys.argv[1] == "analyze":
    analyze(sys.argv[2])
else:
    write(sys.argv[1], Path(sys.argv[2]))
