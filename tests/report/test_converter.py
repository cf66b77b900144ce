"""vl-convert cannot take the process down, and its script is not trusted when damaged."""

import os
import subprocess
import sys
import time
from contextlib import nullcontext
from functools import partial

import pytest
from support.problems import only_problem
from support.studies import tank

import seawall
from seawall.config.storage import sealed
from seawall.report import bundle, converter, export
from seawall.report.converter import ConversionError, started

pytestmark = pytest.mark.xdist_group("report")

ABORTS = partial(os._exit, 133)


def test_a_failure_gives_its_cause_and_prints_nothing(capfd, monkeypatch):
    monkeypatch.setattr(converter, "process_caps", dict)
    with started(partial(int, "x")) as result, pytest.raises(ConversionError) as raised:
        result()
    assert raised.value.args[0].startswith("vl-convert failed (ValueError: invalid literal")
    assert capfd.readouterr() == ("", "")


def test_the_child_ends_with_the_block(monkeypatch):
    children, start = [], subprocess.Popen

    def noted(*arguments, **keywords):
        children.append(start(*arguments, **keywords))
        return children[0]

    monkeypatch.setattr(subprocess, "Popen", noted)
    with pytest.raises(KeyboardInterrupt), started(partial(time.sleep, 600)):
        raise KeyboardInterrupt
    assert children[0].returncode


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on address space")
def test_a_soft_cap_is_lifted_for_the_child():
    import resource

    before = _, hard = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(
        resource.RLIMIT_AS, (2**45 if hard == resource.RLIM_INFINITY else hard, hard)
    )
    try:
        with started(partial(resource.getrlimit, resource.RLIMIT_AS)) as result:
            assert result() == (hard, hard)
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)


@pytest.mark.parametrize(
    ("kept", "used"),
    [(b"", "new"), (b"old", "new"), (sealed(b"old")[1:], "new"), (sealed(b"old"), "old")],
)
def test_a_damaged_script_is_made_again(monkeypatch, kept, used):
    monkeypatch.setattr(bundle, "started", lambda _: nullcontext(lambda: b"new"))
    bundle._cached().write_bytes(kept)
    assert bundle.vega_bundle() == used
    assert bundle._cached().read_bytes() == sealed(used.encode())


def test_results_are_kept_if_the_script_cannot_be_made(monkeypatch, tmp_path):
    monkeypatch.setattr(bundle, "script", ABORTS)
    assert "no script to draw charts" in only_problem(seawall.run, tank(), tmp_path)[1]
    assert seawall.load_results(tmp_path).measures["value"].tolist() == pytest.approx([100])
    assert "Admissions" in (tmp_path / "report.html").read_text("utf-8")


def test_charts_that_cannot_be_made_or_written_are_a_sentence(monkeypatch, tmp_path):
    monkeypatch.setattr(export, "_pictures", lambda _: {"a": "<svg/>"})
    (file := tmp_path / "file").touch()
    assert "cannot be written" in only_problem(seawall.save_charts, None, file, "svg")[1]
    monkeypatch.setattr(export, "started", lambda _: started(ABORTS))
    assert "each chart has buttons" in only_problem(seawall.save_charts, None, tmp_path)[1]
