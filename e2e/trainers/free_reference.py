"""The Free Transformer in PyTorch, for a folder that a trial saved. It takes one row at a time, with no padding."""

import json
import math
from pathlib import Path

import torch
from safetensors.torch import load_file
from torch import Tensor
from torch.nn import functional


class Network:
    def __init__(self, folder: Path, name: str) -> None:
        self.config = json.loads((folder / "config.json").read_text())
        saved = load_file(folder / f"{name}.safetensors")
        self.weights = {key: values.double().requires_grad_() for key, values in saved.items()}

    def linear(self, name: str, x: Tensor) -> Tensor:
        return functional.linear(x, self.weights[f"{name}.weight"])

    def norm(self, name: str, x: Tensor) -> Tensor:
        return functional.rms_norm(x, x.shape[-1:], self.weights[f"{name}.weight"], self.config["rms_norm_eps"])

    def rotate(self, x: Tensor) -> Tensor:
        length, half = x.shape[1], x.shape[2] // 2
        angles = torch.arange(length)[:, None] * self.config["rope_theta"] ** (-torch.arange(half).double() / half)
        turned = torch.complex(x[..., :half], x[..., half:]) * torch.exp(1j * angles)
        return torch.cat([turned.real, turned.imag], dim=-1)

    def block(self, name: str, x: Tensor, source: Tensor, mask: Tensor | None = None, rotary: bool = True) -> Tensor:
        def heads(part: str, of: Tensor) -> Tensor:
            projected = self.linear(f"{name}.self_attn.{part}_proj", self.norm(f"{name}.input_layernorm", of))
            return projected.view(len(of), self.config["num_attention_heads"], -1).transpose(0, 1)

        query, key, value = heads("q", x), heads("k", source), heads("v", source)
        if rotary:
            query, key = self.rotate(query), self.rotate(key)
        mixed = functional.scaled_dot_product_attention(query, key, value, mask)
        x = x + self.linear(f"{name}.self_attn.o_proj", mixed.transpose(0, 1).flatten(1))
        normal = self.norm(f"{name}.post_attention_layernorm", x)
        gate, up = (self.linear(f"{name}.mlp.{part}_proj", normal) for part in ("gate", "up"))
        return x + self.linear(f"{name}.mlp.down_proj", functional.silu(gate) * up)


def causal(x: Tensor) -> Tensor:
    return torch.ones(len(x), len(x), dtype=torch.bool).tril()


class FreeTransformer(Network):
    def first_half(self, tokens: Tensor) -> Tensor:
        x = self.weights["model.embed_tokens.weight"][tokens]
        for layer in range(self.config["num_hidden_layers"] // 2):
            x = self.block(f"model.layers.{layer}", x, x, causal(x))
        return x

    def bit_logits(self, x: Tensor) -> Tensor:
        query = self.weights["encoder.query.weight"].T
        if self.config["encoder"] == "per_token":
            features = self.block("encoder.block", query.expand_as(x), x)
        else:
            places = torch.arange(len(x))
            reach = max(1, min(64, len(x) // 4) // 2)
            local = self.block("encoder.local", x, x, (places[:, None] - places).abs() <= reach)
            whole = self.block("encoder.global", query, x, rotary=False)
            both = self.linear("encoder.fusion.local_proj", local) + self.linear("encoder.fusion.global_proj", whole)
            features = self.linear("encoder.fusion.out_proj", functional.gelu(both, approximate="tanh"))
        return self.linear("encoder.head", self.norm("encoder.norm", features))

    def second_half(self, x: Tensor, z: Tensor) -> Tensor:
        if self.config["injection"] == "add":
            source = x + self.linear("injection.codes", z)
        elif self.config["injection"] == "cross_attention":
            x = source = self.block("injection.block", x, self.linear("injection.codes", z), causal(x))
        else:
            names = [f"injection.levels.{level}" for level in range(self.config["num_injection_levels"])]
            levels = [self.linear(f"{name}.gate", x).sigmoid() * self.linear(f"{name}.codes", z) for name in names]
            mix = self.linear("injection.mixer", x).softmax(-1)
            x = source = x + torch.einsum("tl,ltw->tw", mix, torch.stack(levels))
        layers = self.config["num_hidden_layers"]
        for layer in range(layers // 2, layers):
            x = source = self.block(f"model.layers.{layer}", x, source, causal(x))
        return self.linear("lm_head", self.norm("model.norm", x))

    def encoded(self, tokens: Tensor, noise: Tensor) -> tuple[Tensor, Tensor]:
        """The logits of the next tokens, and the chances of the bits. `noise` is uniform, [positions, bits]."""
        x = self.first_half(tokens)
        chances = self.bit_logits(x).sigmoid()
        return self.second_half(x, binary_mapper(chances, noise)), chances

    def from_prior(self, tokens: Tensor, noise: Tensor) -> Tensor:
        noise = noise[: len(tokens)]
        return self.second_half(self.first_half(tokens), binary_mapper(torch.full_like(noise, 0.5), noise))


def binary_mapper(chances: Tensor, noise: Tensor) -> Tensor:
    worths = 2 ** torch.arange(chances.shape[1])
    has_bit = torch.arange(2 ** len(worths))[:, None] & worths > 0
    of_codes = torch.where(has_bit, chances[:, None], 1 - chances[:, None]).prod(-1)
    sampled = functional.one_hot(((noise < chances) * worths).sum(-1), len(has_bit))
    return sampled + of_codes - of_codes.detach()


def kl_of_bits(chances: Tensor) -> Tensor:
    return math.log(2) - torch.distributions.Bernoulli(chances).entropy()


class Discriminator(Network):
    def logit(self, tokens: Tensor, places: list[int], written: Tensor) -> Tensor:
        """`written` has a one-hot row for each of `places`, the positions whose next token is judged."""
        is_given = torch.tensor([place - 1 not in places for place in range(len(tokens))])
        x = self.weights["discriminator.embed_tokens.weight"][tokens] * is_given[:, None]
        x = x.index_add(0, torch.tensor(places), self.linear("discriminator.written", written))
        pooled = self.norm("discriminator.norm", self.block("discriminator.block", x, x)).mean(0)
        return self.linear("discriminator.head", pooled)
