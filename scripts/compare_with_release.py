"""Run every built-in study as a release had it, and as it is now, and compare their CSV files.

python scripts/compare_with_release.py [--release COMMIT] [--data DIR] [--out DIR] [STUDY ...]

The release's results are kept in `--out`, so a second comparison runs only today's code. They are
not in the repository, since they hold other people's data. Exits with 1 if any byte differs
in a file that the release wrote.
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

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "7374213"


def source_of(commit: str, folder: Path) -> Path:
    if not (folder / "src").is_dir():
        archive = subprocess.check_output(["git", "archive", commit, "src"], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
    return folder / "src"


def run(source: Path, study: str, out: Path, data: Path | None) -> None:
    shutil.rmtree(out, ignore_errors=True)
    command = [sys.executable, "-m", "seawall", "run", study, "--out", str(out)]
    command += ["--data", str(data), "--offline"] if data else []
    ended = subprocess.run(
        command, env=os.environ | {"PYTHONPATH": str(source)}, capture_output=True, text=True
    )
    if ended.returncode:
        sys.exit(ended.stderr)


def tables(folder: Path) -> dict[str, bytes]:
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*.csv")
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("studies", nargs="*", help="by default, all that the release has")
    parser.add_argument("--release", default=FIRST_RELEASE, metavar="COMMIT")
    parser.add_argument("--data", type=Path, help="a folder with the files that they download")
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "compared")
    given = parser.parse_args()
    released, today = given.out / given.release, given.out / "today"
    source = source_of(given.release, released)
    built_in = sorted(path.name for path in (source / "seawall/library/studies").iterdir())
    differing = 0
    for study in given.studies or built_in:
        if not (released / study / "run.json").exists():
            run(source, study, released / study, given.data)
        run(ROOT / "src", study, today / study, given.data)
        old, new = tables(released / study), tables(today / study)
        changed = sorted(name for name in old if old[name] != new.get(name))
        print(f"{study}: {len(old)} files, {len(changed)} differ", *changed, sep="\n  ", flush=True)
        differing += len(changed)
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main())
