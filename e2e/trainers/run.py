"""Checks all Python and runs the trainer tests, in an environment of pinned packages that is made on first use.

Arguments go to pytest. The environment takes about 7 GB, and is kept in the user's cache folder.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
PINS = [HERE / "requirements.txt", HERE / "constraints.txt"]
OFFLINE_ON_CPU = {
    "CUDA_VISIBLE_DEVICES": "",
    "HF_HUB_OFFLINE": "1",
    "HF_DATASETS_OFFLINE": "1",
    "HF_HUB_DISABLE_TELEMETRY": "1",
    "DO_NOT_TRACK": "1",
    "WANDB_MODE": "disabled",
    "LITDATA_DISABLE_VERSION_CHECK": "1",
    # Compiling a tiny model for a CPU takes longer than training it.
    "TORCHDYNAMO_DISABLE": "1",
    # A tiny model gains little from more threads, and on a busy machine they wait for each other many times as long.
    "OMP_NUM_THREADS": "1",
}


def environment() -> Path:
    key = hashlib.sha256(b"".join(path.read_bytes() for path in PINS) + sys.version.encode()).hexdigest()[:12]
    folder = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "tokenloom" / f"trainers-{key}"
    if not (folder / "ready").exists():
        print(f"Installing the trainers into {folder}", flush=True)
        venv.create(folder, clear=True, with_pip=True)
        install = ["install", "--quiet", "--disable-pip-version-check", "-r", PINS[0], "-c", PINS[1]]
        subprocess.run([folder / "bin" / "pip", *install], check=True)
        (folder / "ready").touch()
    return folder


def main() -> int:
    path = f"{environment() / 'bin'}{os.pathsep}{os.environ['PATH']}"
    for command in (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["pytest", "-rP", *sys.argv[1:]]):
        status = subprocess.call(command, cwd=HERE.parents[1], env={**os.environ, **OFFLINE_ON_CPU, "PATH": path})
        if status != 0:
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main())
