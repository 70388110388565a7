"""A model that a trial saved, in Transformers. test_model.py compares logits and gradients."""

import pytest
import torch
from transformers import AutoModelForCausalLM, AutoTokenizer

import loader
from conftest import jsonl_rows, run_trial


def answer_loss(model, rows):
    """The mean loss of rows of tokens and labels, which Transformers shifts itself."""
    scored = [sum(label != -100 for label in labels[1:]) for _, labels in rows]
    with torch.no_grad():
        losses = [model(torch.tensor([ids]), labels=torch.tensor([labels])).loss.item() for ids, labels in rows]
    return sum(loss * count for loss, count in zip(losses, scored, strict=True)) / sum(scored)


def test_transformers_gives_the_probe_accuracies_of_each_phase(make_bundle, tmp_path):
    # Too few steps to learn everything, so that the accuracies tell models apart.
    design = {"subjects": 60, "relationships": 2, "objects": 8, "repeats": 4, "questions_frac": 0.2, "shuffle": True}
    bundle = make_bundle(**design, edits=[{"num_ft_overrides": 3}], trial={"steps": 110})
    results = run_trial(bundle, tmp_path)["results"]
    assert any(0.3 < result["accuracy"] < 0.95 for result in results)
    for phase in {result["phase"] for result in results}:
        folder = tmp_path if phase == "pretrain" else tmp_path / phase
        model, tokenizer = AutoModelForCausalLM.from_pretrained(folder), AutoTokenizer.from_pretrained(folder)
        own = {result["set"]: result for result in results if result["phase"] == phase}
        accuracies = loader.probe_accuracies(model, bundle)
        assert accuracies == pytest.approx({path: result["accuracy"] for path, result in own.items()})

        lines = (bundle / "questions/default.txt").read_text().splitlines()
        parts = [[tokenizer(text)["input_ids"] for text in line.split("\t")] for line in lines]
        rows = [(prompt + answer, [-100] * len(prompt) + answer) for prompt, answer in parts]
        assert answer_loss(model, rows) == pytest.approx(own["questions/default.txt"]["loss"], abs=1e-4)


@pytest.mark.parametrize(
    "design",
    [
        {"generator": "modular_arithmetic", "answers_in_input": False, "test_overrides": {"max_operations": 14}},
        {"generator": "markov", "vocab_size": 6, "seq_length": 20, "length_variation": 0.8},
    ],
)
def test_transformers_gives_the_loss_of_each_split(make_bundle, tmp_path, design):
    bundle = make_bundle(**design, num_train=90, num_val=40, num_test=30, trial={"steps": 30})
    results = run_trial(bundle, tmp_path)["results"]
    model, tokenizer = AutoModelForCausalLM.from_pretrained(tmp_path), AutoTokenizer.from_pretrained(tmp_path)
    assert tokenizer("5 0 3")["input_ids"] == [5, 0, 3]
    assert tokenizer.decode([5, 0, 3]) == "5 0 3"
    assert [result["set"] for result in results] == ["train", "val", "test"]
    for result in results:
        rows = [(row["input_ids"], row.get("labels", row["input_ids"])) for row in jsonl_rows(bundle, result["set"])]
        assert (len(rows), answer_loss(model, rows)) == (result["rows"], pytest.approx(result["loss"], abs=1e-4))
