import itertools
import math
import pickle

import pytest
import torch

import loader
from conftest import jsonl_rows

DESIGN = {
    "generator": "mixture",
    "vocab_size": 90,
    "seq_length": 24,
    "num_train": 200,
    "length_variation": 1,
    "shards": 2,
}
STAGES = [
    {"name": "short", "max_length": 8, "steps": 40},
    {"name": "rich", "min_complexity": 0.9, "max_length": 12, "steps": 2},
]


@pytest.mark.parametrize(
    "output", [{"formats": ["npy"]}, {"formats": ["pt"]}, {"formats": ["jsonl"]}, {"padding": True}]
)
def test_items_are_the_rows_with_masks_and_features(make_bundle, output):
    expected = jsonl_rows(make_bundle(**DESIGN, padding=True, pad_token=5, include_features=True))
    bundle = make_bundle(**DESIGN, pad_token=5, **output)
    dataset, cut = loader.BundleDataset(bundle), loader.BundleDataset(bundle, max_length=4)
    for row, item, short in zip(expected, dataset, cut, strict=True):
        for key in ("input_ids", "attention_mask"):
            assert (item[key].tolist(), short[key].tolist()) == (row[key], row[key][:4])
        assert item["labels"].tolist() == [
            token if seen else -100 for token, seen in zip(row["input_ids"], row["attention_mask"], strict=True)
        ]
        assert item["original_length"] == short["original_length"] == row["original_length"]
        assert item["features"] == pytest.approx(row["features"], abs=1e-6)


def test_the_curriculum_advances_by_steps_and_resumes(make_bundle):
    bundle = make_bundle(**DESIGN, stages=STAGES)
    dataset = loader.BundleDataset(bundle)
    batches = list(itertools.islice(loader.CurriculumLoader(dataset, batch_size=4), 50))
    assert [batch["stage"] for batch in batches] == ["short"] * 40 + ["rich"] * 10

    def rows_of(name):
        masked = (
            zip(batch["input_ids"], batch["attention_mask"], strict=True) for batch in batches if batch["stage"] == name
        )
        return [ids[mask == 1].tolist() for ids, mask in itertools.chain(*masked)]

    short, rich = ([row["input_ids"] for row in jsonl_rows(bundle / "curriculum", name)] for name in ("short", "rich"))
    assert sorted(rows_of("short")[: len(short)]) == sorted(short)
    assert all(row in rich for row in rows_of("rich"))
    resumed = next(iter(loader.CurriculumLoader(dataset, batch_size=4, step=33)))
    assert torch.equal(resumed["input_ids"], batches[33]["input_ids"])


@pytest.mark.parametrize(
    ("curve", "formula"),
    [
        ("linear", lambda p: 0.1 + 0.3 * p),
        ("cosine", lambda p: 0.25 - 0.15 * math.cos(math.pi * p)),
        ("exponential", lambda p: 0.1 * 4**p),
    ],
)
def test_the_kl_weight_follows_its_curve(make_bundle, curve, formula):
    schedules = loader.Schedules(
        make_bundle(**DESIGN, schedule_type=curve, initial_weight=0.1, final_weight=0.4, annealing_steps=100)
    )
    assert [schedules.kl_weight(step) for step in (0, 30, 100, 900)] == pytest.approx(
        [formula(p) for p in (0, 0.3, 1, 1)]
    )


@pytest.mark.parametrize(("kl", "at_start", "halfway"), [(0.05, 2, 1.75), (1, 2, 1.25), (3, 1.5, 0.75)])
def test_free_bits_adapt_after_100_steps(make_bundle, kl, at_start, halfway):
    schedules = loader.Schedules(make_bundle(**DESIGN))
    assert {schedules.free_bits(4000, kl) for _ in range(100)} == {1.25}
    assert (schedules.free_bits(4000, kl), schedules.free_bits(0)) == (halfway, at_start)


def test_similarity_is_the_overlap_of_the_first_ten_tokens():
    tokens = torch.tensor([[1] * 12, [1] * 4 + [2] * 6 + [1] * 2])
    assert loader.similarity_matrix(tokens).flatten().tolist() == pytest.approx([1, 0.4, 0.4, 1])


def test_probe_accuracy_needs_the_whole_answer(tmp_path):
    def counts_up(tokens):
        return torch.nn.functional.one_hot(tokens + 1, 20).float()

    (tmp_path / "validations").mkdir()
    (tmp_path / "validations/a.txt").write_text(" SS 0010\t 0011\n RR\t OO QQ\n 0010\t 0011 0013\n 0010\t 0012")
    assert loader.probe_accuracies(counts_up, tmp_path) == {"validations/a.txt": 0.5}


@pytest.mark.parametrize("formats", [["npy"], ["pt"], ["jsonl"]])
def test_labels_are_the_answers_of_a_harder_test_split(make_bundle, formats):
    design = {
        "generator": "modular_arithmetic",
        "num_train": 5,
        "num_test": 20,
        "test_overrides": {"max_operations": 30},
    }
    expected = jsonl_rows(make_bundle(**design, padding=True), "test")
    dataset = loader.BundleDataset(make_bundle(**design, formats=formats), "test")
    assert [item["labels"].tolist() for item in dataset] == [row["labels"] for row in expected]


@pytest.mark.parametrize("formats", [["npy"], ["pt"], ["jsonl"]])
def test_a_spawned_worker_maps_the_files_and_gets_no_copy(make_bundle, formats):
    dataset = loader.BundleDataset(make_bundle(seq_length=2000, num_train=100, num_val=0, formats=formats))
    expected = torch.stack([item["input_ids"] for item in dataset])
    assert len(pickle.dumps(dataset)) < 3000
    if formats == ["npy"]:
        batches = torch.utils.data.DataLoader(dataset, batch_size=100, num_workers=1, multiprocessing_context="spawn")
        assert torch.equal(next(iter(batches))["input_ids"], expected)
    assert torch.equal(pickle.loads(pickle.dumps(dataset))[99]["input_ids"], expected[99])


def test_ranks_share_out_the_batches_of_one_process(make_bundle):
    dataset = loader.BundleDataset(make_bundle(**DESIGN, stages=STAGES))
    whole = loader.CurriculumLoader(dataset, batch_size=6)
    parts = [loader.CurriculumLoader(dataset, batch_size=3, rank=rank, world_size=2) for rank in range(2)]
    for batch, *halves in itertools.islice(zip(whole, *parts, strict=True), 45):
        assert torch.equal(batch["input_ids"], torch.cat([half["input_ids"] for half in halves]))
    with pytest.raises(ValueError, match="world_size"):
        loader.CurriculumLoader(dataset, batch_size=3, rank=1)


def test_a_graph_only_bundle_can_probe_its_edits(make_bundle):
    bundle = make_bundle(subjects=9, objects=3, repeats=1, write_graph_only=True, edits=[{}])
    assert (bundle / "probe.py").exists()
    (edit,) = bundle.glob("ft*")
    paths = [set(loader.probe_accuracies(lambda ids: torch.zeros(*ids.shape, 99), folder)) for folder in (bundle, edit)]
    assert "ft_validations/edited_sro.txt" in paths[1]
    assert paths[0] == {f"{edit.name}/{path}" for path in paths[1]}
