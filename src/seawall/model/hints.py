"""What a name or a description hints at. A hint alone is never a reason for a warning."""

from __future__ import annotations

import re

_EVENTS = "inciden(ce|t)|new|newly|admissions|onsets|births"
_HINTS = {
    "new": _EVENTS,
    "events": f"{_EVENTS}|cases|infections|deaths|notifications|hospitali[sz]ations",
    "level": "prevalen[a-z]+|active|current[a-z]*|mean|average|beds?|occup[a-z]+|surveys?"
    "|patients|in hospital|icu|severe|isolat[a-z]+",
    "people": "people|patients|infected|sick|ill|hospitali[sz]ed|recovered|dead|died|attack|size",
    "so far": "cum|cumulative|so far|to date",
    "time": "[a-z]*(days?|nights|weeks|years?)|time|beds?|burden|leave|absence|costs?"
    "|[dq]alys?|yl[ld]s?|auc",
    "share": "share|fraction|frac|proportion|prop|prob|probability|chance|percent[a-z]*|pct"
    "|fatality|[ci][fh]r|^p [a-z]+",
    "risk": "risk",
    "ratio": "relative|ratio|odds|factor|multipl[a-z]+|times",
    "rate": "rate|hazard",
    "day": "days?|daily",
    "duration": "days|weeks|months|years|duration|period|stay|time|length|delay|wait|incubation"
    "|latency|lifespan|lifetime|expectancy",
    "per": "per",
    "contacts": "contact[a-z]*|meet[a-z]*|mixing",
    "age": "^age[a-z]*",
    "r0": "^(r ?(0|naught|nought|zero|null)|basic reproduction( number)?)$",
}
_PER = "per {0}|[a-z]+(?<!last)s a {0}|{0}ly"
_HINTS |= {f"per {time}": _PER.format(time) for time in ("week", "month")}
_HINTS |= {"per year": _PER.format("year") + "|annual[a-z]*|per annum|per yr"}
_HINTS |= {f"in {time}s": f"{time}s" for time in ("week", "month", "year")}
_BREAK = re.compile(r"[\W_]+|(?<=[a-z])(?=[A-Z])")


def hints(*texts: str) -> set[str]:
    plain = _BREAK.sub(" ", " ".join(texts)).lower()
    return {hint for hint, words in _HINTS.items() if re.search(rf"\b({words})\b", plain)}
