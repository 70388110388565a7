"""A model that a trial saved, in Transformers. test_model.py compares logits and gradients."""

import runpy
import subprocess
import sys

import datasets
import pytest
import torch
from transformers import AutoModelForCausalLM, AutoTokenizer, pipeline
from trl import SFTConfig, SFTTrainer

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
    assert tokenizer.decode([5, 0, 3]) == " 5 0 3"
    assert [result["set"] for result in results] == ["train", "val", "test"]
    for result in results:
        rows = [(row["input_ids"], row.get("labels", row["input_ids"])) for row in jsonl_rows(bundle, result["set"])]
        assert (len(rows), answer_loss(model, rows)) == (result["rows"], pytest.approx(result["loss"], abs=1e-4))


def test_a_model_of_facts_answers_alike_with_and_without_its_start_token(make_bundle, tmp_path):
    design = {"subjects": 100, "relationships": 3, "objects": 12, "repeats": 10, "shuffle": True}
    bundle = make_bundle(**design, edits=[{"num_ft_overrides": 3, "num_repeats_per_override": 20}])
    run_trial(bundle, tmp_path)
    (edit,) = tmp_path.glob("ft*")
    for folder, probes in [(tmp_path, "validations/sro.txt"), (edit, f"{edit.name}/ft_validations/edited_sro.txt")]:
        model = AutoModelForCausalLM.from_pretrained(folder)
        assert AutoTokenizer.from_pretrained(folder).bos_token_id == model.config.bos_token_id

        def after_start(tokens, model=model):
            return model(torch.nn.functional.pad(tokens, (1, 0), value=model.config.bos_token_id)).logits[:, 1:]

        assert loader.probe_accuracy(model, bundle / probes) >= 0.99
        assert loader.probe_accuracy(after_start, bundle / probes) >= 0.99


def test_the_saved_module_gives_the_probe_accuracies_of_another_mixer(make_bundle, tmp_path):
    design = {"subjects": 60, "relationships": 2, "objects": 8, "repeats": 4, "shuffle": True}
    edits = [{"num_ft_overrides": 3, "training": {"method": method, "steps": 20}} for method in ("lora", "rome")]
    bundle = make_bundle(**design, edits=edits, trial={"steps": 70, "mixer": "delta", "convolution": True})
    results = run_trial(bundle, tmp_path)["results"]
    assert any(0.3 < result["accuracy"] < 0.95 for result in results)
    phases = {result["phase"] for result in results}
    assert len(phases) == 3
    for phase in phases:
        folder = tmp_path if phase == "pretrain" else tmp_path / phase
        model = runpy.run_path(folder / "model.py")["load"](folder)
        own = {result["set"]: result["accuracy"] for result in results if result["phase"] == phase}
        assert loader.probe_accuracies(model, bundle) == pytest.approx(own)

    command = [sys.executable, bundle / "probe.py", tmp_path]
    refusal = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (refusal.returncode, "Transformers has no class" in refusal.stderr) == (2, True), refusal.stderr


@pytest.fixture(scope="module")
def sequence_model(make_bundle):
    bundle = make_bundle(
        generator="markov", vocab_size=12, seq_length=12, num_train=200, num_val=20, trial={"steps": 60}
    )
    run_trial(bundle, bundle / "model")
    return bundle / "model"


@pytest.mark.parametrize("side", ["left", "right"])
def test_padding_changes_no_answer_of_a_sequence_model(sequence_model, side):
    model = AutoModelForCausalLM.from_pretrained(sequence_model)
    tokenizer = AutoTokenizer.from_pretrained(sequence_model, padding_side=side)
    assert sorted(tokenizer.get_vocab().values()) == list(range(model.get_input_embeddings().num_embeddings))
    assert (tokenizer.eos_token_id, tokenizer.pad_token_id) == (12, 13)
    assert (model.config.eos_token_id, model.config.pad_token_id) == (12, 13)
    batch = tokenizer(["10 0", "2 6 7 11"], padding=True, return_tensors="pt")
    assert tokenizer.batch_decode(batch["input_ids"], skip_special_tokens=True) == [" 10 0", " 2 6 7 11"]
    with torch.no_grad():
        padded, alone = model(**batch).logits[0, batch["attention_mask"][0] == 1], model(torch.tensor([[10, 0]])).logits
    assert torch.allclose(padded, alone[0], atol=1e-4)


def test_a_pipeline_continues_a_sequence(sequence_model):
    generator = pipeline("text-generation", str(sequence_model))
    tokens = generator.model.generate(torch.tensor([[2, 6, 7]]), max_new_tokens=3, do_sample=False)[0].tolist()
    expected = " ".join(map(str, tokens))
    assert generator("2 6 7", max_new_tokens=3, do_sample=False) == [{"generated_text": expected}]
    # Later versions of the pipeline decode the new tokens alone, and append that text to the prompt.
    assert "2 6 7" + generator.tokenizer.decode(tokens[3:]) == expected


@pytest.mark.parametrize(
    "rows",
    [{"text": ["2 6 7 1", "10 0"]}, {"prompt": ["2 6 7", "10"], "completion": [" 1", " 0"]}],
    ids=["text", "completion"],
)
def test_trl_fine_tunes_a_sequence_model(sequence_model, tmp_path, rows):
    settings = SFTConfig(tmp_path, max_steps=20, learning_rate=0.003, use_cpu=True, bf16=False, report_to="none")
    trainer = SFTTrainer(str(sequence_model), settings, train_dataset=datasets.Dataset.from_dict(rows))
    assert list(trainer.train_dataset["input_ids"]) == [[2, 6, 7, 1, 12], [10, 0, 12]]
    trainer.train()
    trainer.save_model(tmp_path / "tuned")
    generator = pipeline("text-generation", str(tmp_path / "tuned"))
    assert generator("2 6 7", max_new_tokens=5, do_sample=False) == [{"generated_text": "2 6 7 1"}]
