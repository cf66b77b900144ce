"""Run copies of a release's built-in studies with that release and with today's code, and compare.

python scripts/compare_with_release.py [--release COMMIT] [--data DIR] [--out DIR] [STUDY ...]

The release's results are kept in `--out`, so a second comparison runs only today's code. They are
not in the repository, since they hold other people's data. Exits with 1 if any column of a CSV
file that the release wrote differs by more than rounding.
"""

from __future__ import annotations

import argparse
import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import numpy as np
import pandas as pd

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "7374213"
ROUNDING = 1e-11
"""Of the largest value in a column."""


def source_of(commit: str, folder: Path) -> Path:
    if not (folder / "src").is_dir():
        archive = subprocess.check_output(["git", "archive", commit, "src"], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
    return folder / "src"


def run(source: Path, study: Path, out: Path, data: Path | None) -> None:
    shutil.rmtree(out, ignore_errors=True)
    command = [sys.executable, "-m", "seawall", "run", str(study), "--out", str(out)]
    command += ["--data", str(data), "--offline"] if data else []
    ended = subprocess.run(
        command, env=os.environ | {"PYTHONPATH": str(source)}, capture_output=True, text=True
    )
    if ended.returncode:
        sys.exit(ended.stderr)


def differences(old: Path, new: Path) -> list[str]:
    """The columns of the old file that the new one lacks or has changed."""
    if not new.exists():
        return ["all"]
    before, after = (pd.read_csv(path, low_memory=False) for path in (old, new))
    return [x for x in before.columns if x not in after or not agree(before[x], after[x])]


def agree(before: pd.Series, after: pd.Series) -> bool:
    """A column can mix numbers with dates."""
    old, new = (pd.to_numeric(x, errors="coerce").to_numpy(float) for x in (before, after))
    if len(old) != len(new) or not before[np.isnan(old)].equals(after[np.isnan(new)]):
        return False
    largest = np.abs(old[np.isfinite(old)]).max(initial=0)
    return bool(np.allclose(old, new, rtol=0, atol=ROUNDING * largest, equal_nan=True))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("studies", nargs="*", help="by default, all that the release has")
    parser.add_argument("--release", default=FIRST_RELEASE, metavar="COMMIT")
    parser.add_argument("--data", type=Path, help="a folder with the files that they download")
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "compared")
    given = parser.parse_args()
    released, today = given.out / given.release, given.out / "today"
    source = source_of(given.release, released)
    studies, differing = source / "seawall/library/studies", 0
    for study in given.studies or sorted(path.name for path in studies.iterdir()):
        copy, old, new = studies / study / "study.yaml", released / study, today / study
        if not (old / "run.json").exists():
            run(source, copy, old, given.data)
        run(ROOT / "src", copy, new, given.data)
        files = sorted(path.relative_to(old) for path in old.rglob("*.csv"))
        changed = [f"{x}: {', '.join(y)}" for x in files if (y := differences(old / x, new / x))]
        print(
            f"{study}: {len(files)} files, {len(changed)} differ", *changed, sep="\n  ", flush=True
        )
        differing += len(changed)
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main())
