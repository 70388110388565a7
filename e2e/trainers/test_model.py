"""The trial's model against Transformers' Llama and Mistral, the saved module of other mixers, and PyTorch's AdamW."""

import json
import subprocess
from types import SimpleNamespace

import pytest
import torch
from safetensors.torch import load_file
from torch.nn import functional
from transformers import AutoModelForCausalLM

import mixer_model
from conftest import ROOT

RATES = [0.001, 0.003, 0.002, 0.001]
WEIGHT_DECAY = 0.5
ODD = {"vocabSize": 5, "layers": 3, "width": 18, "heads": 3}
USUAL = {"vocabSize": 300, "layers": 2, "width": 64, "heads": 4}
CASES = {
    "usual": (USUAL, 8, 16, 1),
    "odd sizes": (ODD, 3, 7, 0.7),
    "heads of two features": ({"vocabSize": 7, "layers": 2, "width": 6, "heads": 3}, 2, 3, 1),
    "wider than a block": ({"vocabSize": 259, "layers": 1, "width": 266, "heads": 7}, 2, 261, 0.5),
    "long rows, few labels": ({"vocabSize": 1001, "layers": 1, "width": 32, "heads": 1}, 2, 130, 0.15),
    "a window": ({**ODD, "window": 5}, 2, 41, 0.7),
    "a window with Canon layers": ({**ODD, "window": 35, "convolution": True}, 2, 70, 0.3),
    "the delta rule": ({**USUAL, "mixer": "delta"}, 2, 130, 0.5),
    "the delta rule with Canon layers": ({**ODD, "mixer": "delta", "convolution": True}, 3, 7, 0.7),
}


@pytest.fixture(scope="module", params=CASES)
def ours(request, tmp_path_factory):
    shape, rows, length, share = CASES[request.param]
    folder = tmp_path_factory.mktemp("model")
    case = dict(shape=shape, rows=rows, length=length, scoredShare=share, rates=RATES, weightDecay=WEIGHT_DECAY)
    script = [ROOT / "node_modules/.bin/jiti", ROOT / "e2e/trainers/dump-model.ts"]
    subprocess.run([*script, folder, json.dumps(case)], check=True)
    run = json.loads((folder / "run.json").read_text())
    run["batches"] = [
        [torch.tensor(batch[key]).view(rows, length) for key in ("tokens", "labels")] for batch in run["batches"]
    ]
    return SimpleNamespace(folder=folder, shape=shape, **run)


@pytest.fixture
def model(ours):
    if ours.shape.keys() & {"mixer", "convolution"}:
        return mixer_model.load(ours.folder)
    loaded, report = AutoModelForCausalLM.from_pretrained(ours.folder, output_loading_info=True)
    assert not any(report.values())
    assert type(loaded).__name__ == ("MistralForCausalLM" if "window" in ours.shape else "LlamaForCausalLM")
    assert (loaded.config.bos_token_id, loaded.config.eos_token_id, loaded.config.pad_token_id) == (None, 1, 0)
    # Transformers gives the padding token's embedding no gradient. Here it may also be an ordinary token.
    loaded.model.embed_tokens.padding_idx = None
    return loaded


def logits_of(model, tokens):
    output = model(tokens)
    return getattr(output, "logits", output)


def loss_of(model, tokens, labels, reduction="mean"):
    return functional.cross_entropy(logits_of(model, tokens).flatten(0, 1), labels.flatten(), reduction=reduction)


def test_pytorch_gives_the_same_logits_and_scores(ours, model):
    assert sum(values.numel() for values in model.parameters()) == ours.parameters
    tokens, labels = ours.batches[0]
    rows, length = tokens.shape
    logits = logits_of(model, tokens)
    found = torch.tensor(ours.logits).view(rows, length, -1)
    print("logits differ by", (found - logits).abs().max().item())
    torch.testing.assert_close(found, logits, atol=1e-4, rtol=0)
    losses = loss_of(model, tokens, labels, "none")
    torch.testing.assert_close(torch.tensor(ours.scores["losses"]), losses, atol=1e-4, rtol=0)
    assert ours.scores["predictions"] == logits.argmax(-1).where(labels >= 0, -1).flatten().tolist()


def test_pytorch_has_the_same_states_and_the_same_losses_when_one_is_replaced(ours, model):
    tokens, labels = ours.batches[0]
    states = []
    for layer in model.model.layers:
        layer.register_forward_pre_hook(lambda _, arguments: states.append(arguments[0][1, 2]))
    model(tokens)
    torch.testing.assert_close(torch.tensor(ours.states), torch.stack(states), atol=1e-4, rtol=0)

    def replace(_, arguments):
        state = arguments[0].clone()
        state[1, 2] = states[0].flip(0)
        return (state, *arguments[1:])

    model.model.layers[-1].register_forward_pre_hook(replace)
    assert ours.replaced != ours.scores["losses"]
    torch.testing.assert_close(torch.tensor(ours.replaced), loss_of(model, tokens, labels, "none"), atol=1e-4, rtol=0)


def test_pytorch_gives_the_same_gradients(ours, model):
    loss_of(model, *ours.batches[0]).backward()
    gradients = load_file(ours.folder / "gradients.safetensors")
    for name, parameter in model.named_parameters():
        assert (gradients[name] - parameter.grad).abs().max() < 1e-4 * parameter.grad.abs().max(), name


def test_pytorch_reaches_the_same_weights(ours, model):
    groups = [
        {"params": [values for values in model.parameters() if values.ndim == rank], "weight_decay": decay}
        for rank, decay in [(1, 0), (2, WEIGHT_DECAY)]
    ]
    optimiser = torch.optim.AdamW(groups, betas=(0.8, 0.99), eps=1e-8)
    losses, norms = [], []
    for rate, batch in zip(RATES, ours.batches, strict=True):
        for group in optimiser.param_groups:
            group["lr"] = rate
        optimiser.zero_grad()
        loss = loss_of(model, *batch)
        loss.backward()
        losses.append(loss.item())
        norms.append(torch.nn.utils.clip_grad_norm_(model.parameters(), 1.0).item())
        optimiser.step()

    assert max(norms) > 1, "no step was clipped"
    assert ours.losses == pytest.approx(losses, abs=1e-4)
    before, after = (load_file(ours.folder / f"{name}.safetensors") for name in ("model", "stepped"))
    for name, parameter in model.named_parameters():
        assert (after[name] - parameter).norm() < 1e-3 * (before[name] - parameter).norm(), name
