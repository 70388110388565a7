"""Prints a LitGPT checkpoint's accuracy on each probe file: python probe.py out/pretrain/final"""

import sys
from pathlib import Path

import torch
from litgpt import GPT, Config

from loader import probe_accuracies

PROBES_PER_FILE = 10_000


def main(checkpoint: Path) -> None:
    device = "cuda" if torch.cuda.is_available() else "cpu"
    model = GPT(Config.from_file(checkpoint / "model_config.yaml"))
    state = torch.load(checkpoint / "lit_model.pth", map_location="cpu", weights_only=True)
    model.load_state_dict(state.get("model", state))
    for path, accuracy in probe_accuracies(
        model.to(device).eval(), Path(__file__).parent, PROBES_PER_FILE, device
    ).items():
        print(f"{accuracy:7.1%}  {path}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
