"""Values that never change, and that can be pickled and copied."""

from __future__ import annotations

from typing import NoReturn, TypeVar

_Value = TypeVar("_Value")


class FrozenDict(dict[str, _Value]):
    """It is a `dict`, so that it prints, compares and goes into JSON as one."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("Models, studies and results never change. Change a copy: dict(...).")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[object, ...]:
        return FrozenDict, (dict(self),)


class Frozen:
    """For a frozen dataclass: each dict among its fields is replaced by a `FrozenDict`."""

    def __post_init__(self) -> None:
        dicts = {name: x for name, x in vars(self).items() if isinstance(x, dict)}
        vars(self).update({name: FrozenDict(x) for name, x in dicts.items()})
