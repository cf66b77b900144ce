"""The text of a region's study. Whatever depends on the data's values is left to the run."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from importlib import resources

import jinja2

from seawall.data import Found, Series
from seawall.data.wording import as_yaml
from seawall.starter.region import Region
from seawall.starter.variants import OTHER, SEEN

_WEEKS_AHEAD = 8
_WIDTH = 96


def study_text(title: str, region: Region, found: Mapping[str, Found[Series]]) -> str:
    environment = jinja2.Environment(
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {"yaml": as_yaml, "one_line": lambda text: " ".join(text.split())}
    template = resources.files(__package__).joinpath("study.yaml.jinja").read_text("utf-8")
    labels = found["variants"].series.labels if "variants" in found else ()
    return environment.from_string(template).render(
        **vars(region),
        title=title,
        data=found,
        variants=list(dict.fromkeys([OTHER, *labels])),
        seen=SEEN,
        weeks_ahead=_WEEKS_AHEAD,
        days=dt.timedelta,
        is_long=lambda value: isinstance(value, dict) and len(as_yaml(value)) > _WIDTH,
    )
