"""The bundle's scripts on the folders that other tools save, on damaged ones, and where output cannot be written."""

import json
import os
import resource
import shutil
import subprocess
import sys
from contextlib import contextmanager

import peft
import pytest
import torch
import yaml
from litgpt import GPT, Config
from litgpt.utils import save_config
from tokenizers import Tokenizer
from tokenizers.processors import TemplateProcessing
from transformers import AutoModelForCausalLM, AutoTokenizer

import measures
import probe
import to_transformers
from conftest import run_trial
from models import Model, UsageError


@pytest.fixture(scope="module")
def bundle(make_bundle):
    """It holds a trial's model in `model`, and an untrained LitGPT checkpoint in `lit`."""
    folder = make_bundle(subjects=10, relationships=2, objects=4, repeats=4, shuffle=True, trial={"steps": 40})
    run_trial(folder, folder / "model")
    config = Config(**yaml.safe_load((folder / "pretrain.yaml").read_text())["model_config"])
    (folder / "lit").mkdir()
    save_config(config, folder / "lit")
    torch.save(GPT(config).state_dict(), folder / "lit/lit_model.pth")
    return folder


@pytest.fixture
def copy(bundle, tmp_path):
    return shutil.copytree(bundle / "model", tmp_path / "copy")


@pytest.fixture
def run_probe(bundle, tmp_path, monkeypatch):
    """Runs probe.py in this process, which saves loading PyTorch again, and returns what it wrote."""

    def run(*arguments):
        output = tmp_path / "results.json"
        monkeypatch.setattr(probe, "HERE", bundle)
        monkeypatch.setattr(sys, "argv", ["probe.py", *map(str, arguments), "--output", str(output)])
        probe.main()
        return json.loads(output.read_text())

    return run


def probes_of(bundle):
    return [line.split("\t") for line in (bundle / "validations/sro.txt").read_text().splitlines()]


def losses(bundle, folder, base=None):
    return [answer.mean_loss for answer in Model(folder, base).answer(probes_of(bundle))]


@torch.no_grad()
def plain_losses(bundle, network, start=""):
    """One probe at a time. Every answer here is one token."""
    tokenizer = AutoTokenizer.from_pretrained(bundle / "model")
    return [
        -network(**tokenizer(start + prompt, return_tensors="pt")).logits[0, -1].log_softmax(-1)[int(answer)].item()
        for prompt, answer in probes_of(bundle)
    ]


def test_a_tokenizer_that_was_saved_with_truncation_and_padding_changes_no_score(bundle, copy):
    tokenizer = AutoTokenizer.from_pretrained(copy)
    tokenizer("SS", truncation=True, padding="max_length", max_length=4)
    tokenizer.save_pretrained(copy)
    saved = json.loads((copy / "tokenizer.json").read_text())
    assert (saved["truncation"]["max_length"], saved["padding"]["strategy"]) == (4, {"Fixed": 4})
    assert losses(bundle, copy) == losses(bundle, bundle / "model")


def test_a_start_token_that_a_tokenizer_adds_is_kept_and_an_end_token_is_not(bundle, copy):
    tokenizer, end = Tokenizer.from_file(str(copy / "tokenizer.json")), "<|endoftext|>"
    tokenizer.post_processor = TemplateProcessing(single=f"{end} $A {end}", special_tokens=[(end, 0)])
    tokenizer.save(str(copy / "tokenizer.json"))
    expected = plain_losses(bundle, AutoModelForCausalLM.from_pretrained(copy), start=end)
    assert losses(bundle, copy) == pytest.approx(expected, abs=1e-4)


def test_neighbours_that_an_edit_trains_on_are_not_counted(make_bundle, bundle):
    edit = {"num_ft_overrides": 4, "num_same_value_controls": 3}
    edited = make_bundle(**{**json.loads((bundle / "design.json").read_text()), "edits": [edit]})
    (folder,) = edited.glob("ft*")
    cases = json.loads((folder / "counterfact.json").read_text())
    trained = (folder / "finetuning_data/train.jsonl").read_text()
    listed = [case["neighborhood_prompts"] for case in cases if case["neighborhood_prompts"]]
    untrained = [prompts for prompts in listed if not any(prompt in trained for prompt in prompts)]
    assert 0 < len(untrained) < len(listed)
    assert measures.counterfact_measures(Model(bundle / "model"), cases)["neighbourhood"].rows == len(untrained)


def save_adapter(base, folder, config=None):
    """Its weights are random, so that it changes the model's answers."""
    torch.manual_seed(0)
    config = config or peft.LoraConfig(task_type="CAUSAL_LM", target_modules="all-linear", init_lora_weights=False)
    network = peft.get_peft_model(AutoModelForCausalLM.from_pretrained(base), config).eval()
    network.save_pretrained(folder)
    return network


@pytest.mark.parametrize("config", [None, peft.PromptTuningConfig(task_type="CAUSAL_LM", num_virtual_tokens=3)])
def test_an_adapter_is_scored_on_the_model_that_it_names(bundle, tmp_path, config):
    expected = plain_losses(bundle, save_adapter(bundle / "model", tmp_path, config))
    assert expected != pytest.approx(losses(bundle, bundle / "model"), abs=0.01)
    assert losses(bundle, tmp_path) == pytest.approx(expected, abs=1e-4)


def test_an_adapter_whose_model_has_moved_asks_for_it(bundle, copy, tmp_path, run_probe, capsys):
    expected = plain_losses(bundle, save_adapter(copy, tmp_path / "adapter"))
    moved = copy.rename(tmp_path / "moved")
    for arguments, message in [
        ([tmp_path / "adapter"], "Give that model's folder with --base"),
        ([tmp_path / "adapter", "--base", copy], "has no config.json"),
        ([moved, "--base", moved], "is a whole model"),
    ]:
        with pytest.raises(SystemExit, match="2"):
            run_probe(*arguments)
        assert message in capsys.readouterr().err
    (result,) = run_probe(tmp_path / "adapter", "--base", moved)["results"]
    assert result["loss"] == pytest.approx(sum(expected) / len(expected), abs=1e-4)


def test_an_adapter_that_lacks_weights_is_refused(bundle, tmp_path):
    save_adapter(bundle / "model", tmp_path, peft.LoraConfig(task_type="CAUSAL_LM", target_modules=["q_proj"]))
    settings = tmp_path / "adapter_config.json"
    settings.write_text(json.dumps({**json.loads(settings.read_text()), "target_modules": ["q_proj", "v_proj"]}))
    with pytest.raises(UsageError, match="missing adapter keys"):
        Model(tmp_path)
    (tmp_path / "adapter_model.safetensors").unlink()
    with pytest.raises(UsageError, match="Save the adapter again"):
        Model(tmp_path)


DAMAGES = {
    "cut": lambda whole: whole[: len(whole) // 2],
    "empty": lambda _: b"",
    "a pointer of Git LFS": lambda _: b"version https://git-lfs.github.com/spec/v1\n",
}


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize(
    "path",
    [
        "model/model.safetensors",
        "model/config.json",
        "model/tokenizer.json",
        "lit/lit_model.pth",
        "lit/model_config.yaml",
        "adapter/adapter_model.safetensors",
        "adapter/adapter_config.json",
    ],
)
def test_a_damaged_file_is_refused_in_one_line(bundle, tmp_path, path, damage):
    file = tmp_path / path
    if file.parent.name == "adapter":
        save_adapter(bundle / "model", file.parent)
    else:
        shutil.copytree(bundle / file.parent.name, file.parent)
    file.write_bytes(DAMAGES[damage](file.read_bytes()))
    with pytest.raises(UsageError, match=f"^Cannot load .*{file.parent}.*[.]$"):
        Model(file.parent)


def test_weights_of_other_sizes_than_the_configuration_says_are_refused(copy):
    settings = copy / "config.json"
    settings.write_text(json.dumps({**json.loads(settings.read_text()), "intermediate_size": 8}))
    with pytest.raises(UsageError, match="other sizes"):
        Model(copy)


@pytest.mark.parametrize("name", ["scoring.json", "validations/sro.txt"])
def test_a_cut_file_of_the_bundle_is_named(bundle, tmp_path, monkeypatch, name):
    cut = shutil.copytree(bundle, tmp_path / "cut") / name
    cut.write_bytes(cut.read_bytes()[:-12])
    monkeypatch.setattr(probe, "HERE", tmp_path / "cut")
    with pytest.raises(UsageError, match=f"{name} is cut short"):
        probe.Bundle(100).probes("validations/sro.txt")


def test_the_results_are_written_when_nobody_reads_the_output(bundle, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "probe.py", "model", "--output", tmp_path / "out.json"]
    status = subprocess.call(command, cwd=bundle, stdout=writer, stderr=writer)
    os.close(writer)
    assert status == 0
    assert [each["rows"] for each in json.loads((tmp_path / "out.json").read_text())["results"]] == [20]


@contextmanager
def full_disk():
    """Within this block, no file can grow past 100 bytes."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_full_disk_leaves_the_earlier_results(tmp_path):
    path = tmp_path / "results.json"
    path.write_text("earlier")
    with full_disk():
        failure = probe.save({"model": "long" * 100}, path)
    assert (failure, path.read_text(), list(tmp_path.iterdir())) == ("File too large", "earlier", [path])


def test_results_are_written_through_a_link_and_keep_their_permissions(tmp_path):
    path, link = tmp_path / "results.json", tmp_path / "link.json"
    path.touch(mode=0o600)
    link.symlink_to(path)
    assert probe.save({"version": 1}, link) is None
    assert (link.is_symlink(), json.loads(path.read_text()), path.stat().st_mode & 0o777) == (
        True,
        {"version": 1},
        0o600,
    )


def test_a_conversion_can_be_repeated_after_a_full_disk_and_has_the_sizes_that_rome_reads(bundle, tmp_path):
    output = tmp_path / "llama"
    with pytest.raises(UsageError, match="was not written"), full_disk():
        to_transformers.convert(bundle / "lit", output)
    assert list(tmp_path.iterdir()) == []
    to_transformers.convert(bundle / "lit", output)
    for folder in (output, bundle / "model"):
        config = AutoModelForCausalLM.from_pretrained(folder).config
        assert (config.n_embd, config.n_layer) == (config.hidden_size, config.num_hidden_layers)
        assert config.n_positions == config.max_position_embeddings
