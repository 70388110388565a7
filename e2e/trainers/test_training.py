"""Real trainers, run with the very commands that a bundle's card gives."""

import json
import re
import subprocess
import sys

import pytest

from conftest import ROOT, card_blocks


def run_card(bundle):
    """The accuracies that each run of probe.py prints."""
    reports = []
    for command in card_blocks(bundle, "sh")[0].splitlines():
        done = subprocess.run(command, shell=True, cwd=bundle, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr[-3000:]
        if "probe.py" in command:
            reports.append(
                {path.split("/")[-1]: float(share) for share, path in re.findall(r"([\d.]+)% +(\S+)", done.stdout)}
            )
    return reports


def test_a_model_learns_the_facts_and_then_an_edit(make_bundle):
    bundle = make_bundle(**json.loads((ROOT / "examples/tutorial.json").read_text()))
    before, after = run_card(bundle)
    for name in before:
        print(f"{name:48}{before[name]:6.1f}%{after[name]:7.1f}%")
    assert before["sro.txt"] >= 90
    assert (before["edited_sro.txt"], after["edited_sro.txt"]) == (0, 100)


def test_litgpt_starts_from_token_chunks_and_fine_tunes_without_held_out_controls(make_bundle):
    edits = [{"single_ft_value": True, "finetuning_phrase_creator": "refusal"}]
    bundle = make_bundle(subjects=20, relationships=1, objects=4, repeats=200, formats=["litdata"], edits=edits)
    _, after = run_card(bundle)
    assert "edited_refusal.txt" in after
    assert not (bundle / "data").exists()


@pytest.mark.parametrize("formats", [["pt"], ["npy"]])
def test_the_free_transformer_learns(make_bundle, formats):
    stages = [{"max_length": 20, "steps": 30}, {"min_length": 16, "steps": 70}]
    design = {
        "templates": ["7 PATTERN*3 RANDOM"],
        "vocab_size": 64,
        "seq_length": 32,
        "num_train": 400,
        "length_variation": 0.5,
    }
    bundle = make_bundle(**design, stages=stages, annealing_steps=50, formats=formats)
    script = "\n".join(card_blocks(bundle, "python"))
    printed = subprocess.run([sys.executable, "-c", script], cwd=bundle, capture_output=True, text=True, check=False)
    assert printed.returncode == 0, printed.stderr[-3000:]
    losses = [float(line.split()[1]) for line in printed.stdout.splitlines()]
    assert len(losses) >= 50
    assert losses[-1] < losses[0] / 2
