"""Real trainers, run with the very commands that a bundle's card gives."""

import json
import re
import subprocess
import sys
from collections import Counter

import pytest
import yaml

from conftest import ROOT, card_blocks, jsonl_rows, run


def run_card(bundle):
    """The accuracies that each run of probe.py prints."""
    reports = []
    for command in card_blocks(bundle, "sh")[0].splitlines():
        printed = run(command, bundle)
        if "probe.py" in command:
            reports.append(
                {path.split("/")[-1]: float(share) for share, path in re.findall(r"([\d.]+)% +(\S+)", printed)}
            )
    return reports


def test_a_model_learns_the_facts_and_then_an_edit(make_bundle):
    bundle = make_bundle(**json.loads((ROOT / "examples/tutorial.json").read_text()), formats=["text", "lm_eval"])
    before, after = run_card(bundle)
    for name in before:
        print(f"{name:48}{before[name]:6.1f}%{after[name]:7.1f}%")
    assert before["sro.txt"] >= 90
    assert (before["edited_sro.txt"], after["edited_sro.txt"]) == (0, 100)
    measures = {each["name"]: each for each in json.loads((bundle / "results.json").read_text())["measures"]}
    print(*measures.values(), sep="\n")
    assert (measures["efficacy"]["before"], measures["efficacy"]["value"]) == (0, 1)

    convert, evaluate = card_blocks(bundle, "sh", "Use it in other tools")[0].splitlines()
    run(convert, bundle)
    run(f"python probe.py {convert.split()[-1]} --output converted.json", bundle)
    original, converted = (
        [each["loss"] for each in json.loads((bundle / name).read_text())["results"] if each["phase"] == "pretrain"]
        for name in ("results.json", "converted.json")
    )
    assert converted == pytest.approx(original, abs=1e-3)
    (row,) = (line for line in run(evaluate, bundle).splitlines() if "tokenloom_validations_sro" in line)
    assert float(re.search(r"\d\.\d+|(?<=\|) *1 *(?=\|±)", row)[0]) == pytest.approx(before["sro.txt"] / 100, abs=1e-3)


def test_the_card_trains_a_retain_only_model_and_measures_forgetting(make_bundle):
    edits = [{"forget_subjects_frac": 0.25, "write_retain_corpus": True}]
    bundle = make_bundle(subjects=40, relationships=2, objects=8, repeats=200, shuffle=True, edits=edits)
    run_card(bundle)
    measures = {each["name"]: each for each in json.loads((bundle / "results.json").read_text())["measures"]}
    print(*measures.values(), sep="\n")
    # The pretrained model knows the forgotten facts, and so is told from one that never saw them.
    assert measures["forget_quality"]["before"] < min(1e-6, measures["forget_quality"]["value"])
    assert measures["efficacy"]["value"] >= 0.9
    assert measures["truth_ratio"]["before"] < measures["truth_ratio"]["value"]


def test_litgpt_starts_from_token_chunks_and_fine_tunes_without_held_out_controls(make_bundle):
    edits = [{"single_ft_value": True, "finetuning_phrase_creator": "refusal"}]
    bundle = make_bundle(subjects=20, relationships=1, objects=4, repeats=200, formats=["litdata"], edits=edits)
    _, after = run_card(bundle)
    # Each of the 20 facts is one training row, so a row that was kept for validation would not be refused.
    assert after["edited_refusal.txt"] == 100
    assert "val_split_fraction" not in next(bundle.glob("ft*/finetune.yaml")).read_text()
    assert not (bundle / "data").exists()


def test_the_card_alone_teaches_a_design_with_few_repeats(make_bundle):
    (report,) = run_card(make_bundle(subjects=1000, relationships=4, objects=20, repeats=10, shuffle=True))
    print(report)
    assert report["sro.txt"] >= 95


@pytest.mark.parametrize("settings", [{}, {"relationships": 30, "num_nested_objects": 3, "phrase_creator": "nonsense"}])
def test_a_block_holds_a_biography(make_bundle, settings):
    bundle = make_bundle(**{"subjects": 1000, "repeats": 1, "formats": ["text", "jsonl"], **settings})
    lengths = Counter()
    for row in jsonl_rows(bundle):
        subject = row["input_ids"].index(3) + 1
        lengths[tuple(row["input_ids"][subject : subject + 2])] += len(row["input_ids"])
    config = yaml.safe_load((bundle / "pretrain.yaml").read_text())
    assert config["model_config"]["block_size"] >= max(lengths.values()) > 64


# LitGPT shards a model over GPUs only. All else that a second device changes is run here, on two processes.
ON_TWO_PROCESSES = """
import litgpt.finetune.full, litgpt.pretrain
from lightning.fabric.strategies import DDPStrategy
from litgpt.__main__ import main

class Unsharded:
    def __new__(cls, **_):
        return DDPStrategy()

litgpt.pretrain.FSDPStrategy = litgpt.finetune.full.FSDPStrategy = Unsharded
if __name__ == "__main__":
    main()
"""


def test_two_devices_need_no_other_change(make_bundle):
    bundle = make_bundle(subjects=30, relationships=2, objects=4, repeats=100, formats=["litdata"], edits=[{}])
    (bundle / "two.py").write_text(ON_TWO_PROCESSES)
    pretrain, _, finetune, probe = card_blocks(bundle, "sh")[0].splitlines()
    for command in (f"{pretrain} --train.max_tokens 20000", f"{finetune} --train.epochs 1"):
        run(f"{command.replace('litgpt', 'python two.py', 1)} --devices 2", bundle)
    assert "edited_sro.txt" in run(probe, bundle)


def run_snippet(bundle, more=""):
    script = "\n".join([*card_blocks(bundle, "python"), more])
    printed = subprocess.run([sys.executable, "-c", script], cwd=bundle, capture_output=True, text=True, check=False)
    assert printed.returncode == 0, printed.stderr[-3000:]
    return [float(line.split()[-1]) for line in printed.stdout.splitlines()]


@pytest.mark.parametrize("formats", [["pt"], ["npy"]])
def test_the_free_transformer_learns_the_rows_and_not_their_padding(make_bundle, formats):
    stages = [{"max_length": 20, "steps": 30}, {"min_length": 16, "steps": 70}]
    design = {
        "templates": ["7 PATTERN*3 RANDOM"],
        "vocab_size": 64,
        "seq_length": 32,
        "num_train": 400,
        "length_variation": 0.5,
    }
    bundle = make_bundle(**design, stages=stages, annealing_steps=50, formats=formats)
    chance_of_padding = 'print(logits.softmax(-1)[batch["attention_mask"][:, 1:] == 0][:, 0].mean().item())'
    *losses, padding = run_snippet(bundle, chance_of_padding)
    assert len(losses) == 100
    assert losses[-1] < losses[0] / 2
    assert padding < 0.1


def test_the_snippet_scores_only_labels_and_its_model_takes_a_harder_test(make_bundle):
    harder = {"num_test": 4, "test_overrides": {"seq_length": 64}}
    task = {"generator": "associative_recall", "vocab_size": 16, "seq_length": 16, "answers_in_input": False}
    bundle = make_bundle(**task, **harder, num_train=800, formats=["pt"])
    *_, on_keys, length = run_snippet(
        bundle,
        'print(logits.softmax(-1)[batch["labels"][:, 1:] != -100][:, :8].sum(-1).mean().item())\n'
        'print(model(BundleDataset(split="test")[0]["input_ids"][None], mode="training")[0].shape[1])',
    )
    # Where an answer is hidden, the input has the lower half of the vocabulary about half the time, and no label has.
    assert on_keys < 0.05
    assert length == 64
