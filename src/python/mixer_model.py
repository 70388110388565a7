"""Loads a model that Tokenloom trained with the delta rule or Canon layers. It needs torch and safetensors.

`load(FOLDER)` gives a module that maps tokens of [rows, length] to logits of [rows, length, vocabulary].
"""

import json
from pathlib import Path
from typing import Any

import torch
from safetensors.torch import load_file
from torch import Tensor, nn
from torch.nn import functional

Config = dict[str, Any]


def linear(inputs: int, outputs: int) -> nn.Linear:
    return nn.Linear(inputs, outputs, bias=False)


def norm(config: Config, width: int) -> nn.RMSNorm:
    return nn.RMSNorm(width, eps=config["rms_norm_eps"])


class Canon(nn.Module):
    """Adds a causal depthwise convolution to its input. Row j of the weight is for the token j places back."""

    def __init__(self, taps: int, width: int) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.zeros(taps, width))

    def forward(self, x: Tensor) -> Tensor:
        taps, width = self.weight.shape
        padded = functional.pad(x.mT, (taps - 1, 0))
        return x + functional.conv1d(padded, self.weight.flip(0).T[:, None], groups=width).mT


def canon(config: Config) -> nn.Module:
    return Canon(config["canon_taps"], config["hidden_size"]) if config["canon_taps"] else nn.Identity()


def attention(config: Config, q: Tensor, k: Tensor, v: Tensor) -> Tensor:
    """Causal attention with rotary positions. Its inputs and its result are [rows, heads, length, features]."""
    length, features = q.shape[-2:]
    places = torch.arange(length, device=q.device)
    angles = places[:, None] * config["rope_theta"] ** (-torch.arange(0, features, 2, device=q.device) / features)

    def rotate(x: Tensor) -> Tensor:
        first, second = x.chunk(2, dim=-1)
        turned = [first * angles.cos() - second * angles.sin(), second * angles.cos() + first * angles.sin()]
        return torch.cat(turned, dim=-1).to(x.dtype)

    distances = places[:, None] - places
    is_read = (distances >= 0) & (distances < (config["sliding_window"] or length))
    return functional.scaled_dot_product_attention(rotate(q), rotate(k), v, attn_mask=is_read)


def delta_rule(config: Config, q: Tensor, k: Tensor, v: Tensor, rates: Tensor) -> Tensor:
    """With unit q and k, the memory S becomes (I - b k k^T) S + b k v^T at each position, and is read by q."""
    rows, heads, length, features = q.shape
    q, k = (functional.rms_norm(x, (features,), eps=config["rms_norm_eps"]) / features**0.5 for x in (q, k))
    memory = q.new_zeros(rows, heads, features, features)
    results = []
    for place in range(length):
        query, key, value, rate = (x[:, :, place, None] for x in (q, k, v, rates))
        memory = memory + rate * key.mT * (value - key @ memory)
        results.append(query @ memory)
    return torch.cat(results, dim=2)


class Mixer(nn.Module):
    def __init__(self, config: Config) -> None:
        super().__init__()
        self.config = config
        width = config["hidden_size"]
        self.q_proj, self.k_proj, self.v_proj, self.o_proj = (linear(width, width) for _ in range(4))
        self.input_canon, self.q_canon, self.k_canon, self.v_canon = (canon(config) for _ in range(4))
        if config["mixer"] == "delta":
            self.b_proj = linear(width, config["num_attention_heads"])
            self.o_norm = norm(config, config["head_dim"])

    def forward(self, x: Tensor) -> Any:
        def by_head(features: Tensor) -> Tensor:
            return features.reshape(*features.shape[:2], self.config["num_attention_heads"], -1).transpose(1, 2)

        x = self.input_canon(x)
        q = by_head(self.q_canon(self.q_proj(x)))
        k = by_head(self.k_canon(self.k_proj(x)))
        v = by_head(self.v_canon(self.v_proj(x)))
        if self.config["mixer"] == "delta":
            mixed = self.o_norm(delta_rule(self.config, q, k, v, by_head(2 * self.b_proj(x).sigmoid())))
        else:
            mixed = attention(self.config, q, k, v)
        return self.o_proj(mixed.transpose(1, 2).flatten(2))


class FeedForward(nn.Module):
    def __init__(self, config: Config) -> None:
        super().__init__()
        width, hidden = config["hidden_size"], config["intermediate_size"]
        self.input_canon = canon(config)
        self.gate_proj, self.up_proj = linear(width, hidden), linear(width, hidden)
        self.down_proj = linear(hidden, width)

    def forward(self, x: Tensor) -> Any:
        x = self.input_canon(x)
        return self.down_proj(functional.silu(self.gate_proj(x)) * self.up_proj(x))


class Block(nn.Module):
    def __init__(self, config: Config) -> None:
        super().__init__()
        self.input_layernorm, self.post_attention_layernorm = (norm(config, config["hidden_size"]) for _ in range(2))
        self.self_attn, self.mlp = Mixer(config), FeedForward(config)

    def forward(self, x: Tensor) -> Any:
        x = x + self.self_attn(self.input_layernorm(x))
        return x + self.mlp(self.post_attention_layernorm(x))


class Decoder(nn.Module):
    def __init__(self, config: Config) -> None:
        super().__init__()
        self.embed_tokens = nn.Embedding(config["vocab_size"], config["hidden_size"])
        self.layers = nn.Sequential(*(Block(config) for _ in range(config["num_hidden_layers"])))
        self.norm = norm(config, config["hidden_size"])

    def forward(self, tokens: Tensor) -> Any:
        return self.norm(self.layers(self.embed_tokens(tokens)))


class LanguageModel(nn.Module):
    def __init__(self, config: Config) -> None:
        super().__init__()
        self.model = Decoder(config)
        self.lm_head = linear(config["hidden_size"], config["vocab_size"])

    def forward(self, tokens: Tensor) -> Any:
        return self.lm_head(self.model(tokens))


def load(folder: str | Path) -> LanguageModel:
    network = LanguageModel(json.loads((Path(folder) / "config.json").read_text(encoding="utf-8")))
    network.load_state_dict(load_file(Path(folder) / "model.safetensors"))
    return network.eval()
