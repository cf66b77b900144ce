"""Looking at what an `InputError` tells the user."""

import pytest

from seawall.config import InputError


def problems_of(action, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        action(*arguments, **keywords)
    return caught.value.problems


def only_problem(action, *arguments, **keywords):
    """The line and the words of the one problem that `action` finds."""
    problems = problems_of(action, *arguments, **keywords)
    assert len(problems) == 1, "\n".join(map(str, problems))
    return problems[0].place.line, f"{problems[0].cause} {problems[0].cure}"
