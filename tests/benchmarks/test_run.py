import json
import sys
from functools import partial

import numpy as np
import pytest

from benchmarks import calls, peers, processes, run
from benchmarks.__main__ import RESULTS, parse


@pytest.fixture
def no_peers(monkeypatch, tmp_path):
    (tmp_path / "broken_peer.py").write_text("raise RuntimeError")
    monkeypatch.syspath_prepend(tmp_path)
    absent = {name: (f"{name}_peer", calls.surpyval) for name in ("absent", "broken")}
    monkeypatch.setattr(run, "assemble", partial(peers.assemble, absent, str(tmp_path / "no-R")))


def test_missing_peers_are_named_and_the_run_goes_on(no_peers, tmp_path, capsys):
    assert run.run(["hard"], False, tmp_path / "results.json") == 0
    printed = capsys.readouterr().out
    assert "Skipped absent: not installed" in printed
    assert "Skipped broken: its import raises RuntimeError" in printed
    assert "Skipped survival: not installed" in printed
    stored = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))
    assert list(stored["skipped"]) == ["absent", "broken", "survival"]


def test_wrong_answer_fails_the_run_and_stores_nothing(no_peers, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(run.hard, "classify", lambda *_: "silently wrong")
    assert run.run(["hard"], False, tmp_path / "results.json") == 1
    assert "FAILED" in capsys.readouterr().out
    assert not (tmp_path / "results.json").exists()


def test_only_a_full_run_replaces_the_results():
    outputs = [parse(arguments).output for arguments in ([], ["--quick"], ["--only", "hard"])]
    assert outputs == [RESULTS, None, None]


def test_peak_memory_is_the_commands_own():
    held_by_the_parent = np.ones(200_000_000 // 8)
    found = processes.cost(sys.executable, "-c", "print(len(b'x' * 60_000_000))")
    assert found.output == "60000000\n"
    assert 60 < found.megabytes < held_by_the_parent.nbytes / 2e6


def test_failed_command_is_not_a_measurement():
    with pytest.raises(RuntimeError, match="out of order"):
        processes.cost(sys.executable, "-c", "raise SystemExit('out of' + ' order')")
