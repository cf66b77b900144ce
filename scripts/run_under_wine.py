"""Run this checkout's demo and its engine's tests with Windows Python, under Wine on Linux.

python scripts/run_under_wine.py [--only] [--minutes N] FOLDER [TEST or OPTION OF PYTEST ...]

The first run sets up Wine, Python and the dependencies in FOLDER. Later runs reuse them, from any
checkout. What each step prints is also in FOLDER, as it goes, in demo.log and tests.log.
"""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PYTHON = "3.12"
LINKER = "x86_64-w64-mingw32-ld"
TOOLS = ("wine", "wineserver", "micromamba", "uv", LINKER)
WITHOUT_COPY_FILE = "import _winapi; vars(_winapi).pop('CopyFile2', None)"
"""Wine 8 aborts in that call, and `shutil` does without it if it is absent."""


def windows_path(path: Path | str) -> str:
    return "Z:" + str(Path(path).absolute()).replace("/", "\\")


class Windows:
    def __init__(self, folder: Path, minutes: float) -> None:
        self.folder, self.seconds = folder, 60 * minutes
        self.python = folder / "python"
        self.packages = self.python / "Lib" / "site-packages"
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")} | {
            "WINEPREFIX": str(folder / "wine"),
            "WINEDEBUG": "-all",
            # No dialogs, and Microsoft's C runtime, which comes with Python, in place of Wine's.
            "WINEDLLOVERRIDES": "mscoree=;mshtml=;winedbg.exe=d;ucrtbase=n,b",
        }
        for name in ("SEAWALL_CACHE", "SEAWALL_TEST_DATA"):
            if value := os.environ.get(name):
                self.environment[name] = windows_path(value)

    def set_up(self) -> None:
        self._once(self._make_wine, "wine", "")
        self._once(self._make_python, "python", PYTHON)
        self._once(self._install, "packages", PYTHON + (ROOT / "pyproject.toml").read_text("utf-8"))
        lines = windows_path(ROOT / "src"), WITHOUT_COPY_FILE
        (self.packages / "checkout.pth").write_text("\n".join(lines), "utf-8")

    def passes(self, name: str, *arguments: str) -> bool:
        """Runs Python. `cmd` must open its streams: it cannot use those that Wine inherits."""
        log, batch = self.folder / f"{name}.log", self.folder / "run.bat"
        words = " ".join(f'"{x}"' for x in (windows_path(self.python / "python.exe"), *arguments))
        line = f'{words} < "{windows_path(batch)}" > "{windows_path(log)}" 2>&1'
        batch.write_bytes(b"@%LINE%\r\n@exit /b %ERRORLEVEL%\r\n")  # a variable holds any letters
        log.write_bytes(b"")
        print(f"Running the {name}: {log}", flush=True)
        try:
            status = subprocess.call(
                ["wine", "cmd", "/c", windows_path(batch)],
                stdin=subprocess.DEVNULL,
                cwd=ROOT,
                env=self.environment | {"LINE": line, "PYTHONUNBUFFERED": "1"},
                timeout=self.seconds,
            )
        except subprocess.TimeoutExpired:
            status = 1
            print("Stopped: it took longer than --minutes.")
        finally:
            subprocess.call(["wineserver", "--kill"], env=self.environment)  # FOLDER's alone
        print(log.read_text("cp1252", errors="replace"), flush=True)
        return status == 0

    def _once(self, make: Callable[[], None], name: str, source: str) -> None:
        """Again if it was cut short, or if what it is made from has changed."""
        stamp = self.folder / f"{name}.done"
        if not stamp.exists() or stamp.read_text("utf-8") != source:
            print(f"Setting up {name}", flush=True)
            stamp.unlink(missing_ok=True)
            make()
            stamp.write_text(source, "utf-8")

    def _run(self, *command: str | Path) -> None:
        subprocess.check_call(command, cwd=self.folder, env=self.environment, timeout=self.seconds)

    def _make_wine(self) -> None:
        self._run("wine", "wineboot", "--init")
        self._run("wine", "winecfg", "-v", "win10")
        self._run("wineserver", "--wait")

    def _make_python(self) -> None:
        options = "--quiet --yes --platform win-64 --override-channels --channel conda-forge"
        self._run("micromamba", "create", *options.split(), "-p", self.python, f"python={PYTHON}")
        shutil.rmtree(self.python / "lib", ignore_errors=True)  # Wine would take it for Lib
        (self.python / "DLLs" / "_wmi.pyd").unlink()  # optional, and unsound under Wine
        # Wheels written in Rust need this library's one function, and Wine 8 lacks it.
        exports = self.folder / "bcryptprimitives.def"
        exports.write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n", "utf-8")
        library = self.python / "bcryptprimitives.dll"
        self._run(LINKER, "--shared", "--entry=0", "-o", library, exports)

    def _install(self) -> None:
        options = "--quiet --only-binary :all: --no-binary seawall --python-platform windows"
        where = "--python", sys.executable, "--python-version", PYTHON, "--target", self.packages
        self._run("uv", "pip", "install", *options.split(), *where, f"{ROOT}[dev]")
        shutil.rmtree(self.packages / "seawall")  # its metadata stay, and the code is a checkout's


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--only", action="store_true", help="run only the tests that are named")
    parser.add_argument("--minutes", type=float, default=30, help="the limit for each step")
    parser.add_argument("folder", type=Path, help="outside the checkout")
    parser.add_argument("tests", nargs=argparse.REMAINDER, help="from the checkout's root")
    arguments = parser.parse_args()
    if missing := [tool for tool in TOOLS if not shutil.which(tool)]:
        sys.exit(f"Not on the PATH: {', '.join(missing)}. See docs/platforms.md.")
    windows = Windows(arguments.folder.resolve(), arguments.minutes)
    windows.folder.mkdir(parents=True, exist_ok=True)
    if not (windows.folder / "wine.done").exists() and windows.python.exists():
        sys.exit(f"{windows.python} is not this script's. Name a new folder.")
    windows.set_up()
    tests, passed = arguments.tests, True
    if not arguments.only:
        tests, out = ["tests/engine", *tests], windows.folder / "demo"
        shutil.rmtree(out, ignore_errors=True)
        passed = windows.passes("demo", "-m", "seawall", "run", "demo", "--out", windows_path(out))
    passed &= windows.passes("tests", "-m", "pytest", "-p", "no:cacheprovider", *tests)
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
