"""`seawall read`, and the cures that it offers. Each number in `files/` is synthetic."""

import re
import shlex
from pathlib import Path

from support.command import command

_OPTION = r"""--(?:set|where|column|sheet) (?:(?:'[^']*'|"'")+|[^\s,;']*[^\s,;.'])"""


def case_file(name):
    (path,) = Path(__file__).with_name("files").glob(f"{name}_*")
    return path


def printed(ended):
    """The rows, joined by semicolons."""
    assert ended.status == 0, ended.err
    head, *lines = ended.out.splitlines()
    assert head == "date,series,value"
    return ";".join(lines)


def cures(message):
    """The arguments of each alternative that a message offers."""
    text = "\n".join(line for line in message.splitlines() if not line.lstrip().startswith("|"))
    runs = re.findall(rf"{_OPTION}(?: (?:and )?{_OPTION})*", text)
    found = [shlex.split(run.replace(" and --", " --")) for run in dict.fromkeys(runs)]
    for option, names in re.findall(r"with (--column|--sheet), from (.*)", text):
        found += ([option, name] for name in re.findall("'([^']*)'", names))
    return found


def outcomes(path, options=(), steps=3):
    """What is printed at the end of every chain of cures."""
    ended = command("read", path, *options)
    if ended.status == 0:
        return {printed(ended)}
    offered = cures(ended.err) if steps else []
    assert offered, f"{options}: {ended.err}"
    return {end for cure in offered for end in outcomes(path, (*options, *cure), steps - 1)}
