"""Checks all Python and runs the trainer tests, in an environment of pinned packages that is made on first use.

With no arguments, the tests run side by side. With `--install`, only the environment is made. Other arguments go to
one pytest process. The environment takes about 7 GB, and is kept in the user's cache folder.
"""

import hashlib
import os
import subprocess
import sys
import tempfile
import venv
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
# Each test of this file trains for a long time, and they share no setup.
SLOWEST_FILE = HERE / "test_training.py"
MAX_PROCESSES = 4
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


def list_jobs(env: dict[str, str]) -> list[str]:
    """What each pytest process runs: one test of the slowest file, or another whole file. Long jobs come first."""
    command = ["pytest", "--collect-only", "--quiet", SLOWEST_FILE]
    listing = subprocess.run(command, cwd=ROOT, env=env, stdout=subprocess.PIPE, text=True, check=True).stdout
    slow_tests = [line for line in listing.splitlines() if "::" in line]
    if not slow_tests:
        raise RuntimeError(f"pytest listed no test of {SLOWEST_FILE}:\n{listing}")
    other_files = [str(path.relative_to(ROOT)) for path in sorted(HERE.rglob("test_*.py")) if path != SLOWEST_FILE]
    return slow_tests + other_files


def run_job(job: str, env: dict[str, str]) -> subprocess.CompletedProcess[str]:
    # litData empties fixed folders in the temporary directory when it starts, so each process needs its own.
    with tempfile.TemporaryDirectory() as folder:
        return subprocess.run(
            ["pytest", "-rPfE", "--durations=3", "-p", "no:cacheprovider", job],
            cwd=ROOT,
            env={**env, "TMPDIR": folder},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
        )


def run_side_by_side(jobs: list[str], env: dict[str, str]) -> int:
    failed = []
    with ThreadPoolExecutor(min(MAX_PROCESSES, os.cpu_count() or 1)) as pool:
        running = {pool.submit(run_job, job, env): job for job in jobs}
        try:
            for future in as_completed(running):
                print(future.result().stdout, flush=True)
                if future.result().returncode != 0:
                    failed.append(running[future])
        finally:
            # After Ctrl-C, the jobs that still wait must not start.
            pool.shutdown(cancel_futures=True)
    print(f"{len(jobs) - len(failed)} of {len(jobs)} pytest runs passed.")
    for job in failed:
        print(f"Failed: {job}")
    return 1 if failed else 0


def main(arguments: list[str]) -> int:
    env = {**os.environ, **OFFLINE_ON_CPU, "PATH": f"{environment() / 'bin'}{os.pathsep}{os.environ['PATH']}"}
    if arguments == ["--install"]:
        return 0
    for command in (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]):
        status = subprocess.call(command, cwd=ROOT, env=env)
        if status != 0:
            return status
    if arguments:
        return subprocess.call(["pytest", "-rP", *arguments], cwd=ROOT, env=env)
    return run_side_by_side(list_jobs(env), env)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
