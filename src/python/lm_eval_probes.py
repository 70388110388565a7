"""Reads the probes of the lm-eval tasks in this folder, wherever the folder has been moved."""

from pathlib import Path
from typing import Any

from datasets import Dataset


def load(file: str, **_: Any) -> dict[str, Dataset]:
    lines = [line.split("\t") for line in (Path(__file__).parent / file).read_text(encoding="utf-8").splitlines()]
    return {"test": Dataset.from_dict({"prompt": [line[0] for line in lines], "answer": [line[1] for line in lines]})}
