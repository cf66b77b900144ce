"""The addresses that the page asks, and what each answers."""

from __future__ import annotations

import functools
import json
from collections.abc import Awaitable, Callable

import anyio
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp

from seawall.config import Entry, InputError, from_python
from seawall.config.fields import Section
from seawall.explorer.answering import Explorer, UnwantedError
from seawall.explorer.choices import Choice, read_choice
from seawall.explorer.downloads import as_csv, as_yaml
from seawall.explorer.guard import Guard
from seawall.explorer.page import description, page_files
from seawall.explorer.panels import chart_of
from seawall.report.drawing import MAX_LINES
from seawall.scenarios.config.context import Context

MAX_REQUEST_BYTES = 65_536

_Job = Callable[[Callable[[], bool]], Response]
"""What is left to do once a request is read. It is given a way to ask if that is still wanted."""


def build_app(explorer: Explorer, host: str) -> ASGIApp:
    """The opening view is answered once here, so that its code is compiled before anyone waits."""
    described, asked = description(explorer), _Asked(explorer)
    opening = {key: described["opening"][key] for key in ("scenario", "charts", "question")}
    explorer.answer(explorer.read_request(from_python(opening, "opening")))
    contents = page_files() | {"/study": (json.dumps(described).encode(), "application/json")}
    # Slow work has a queue of its own, so that a slider never waits behind it.
    quick, slow = anyio.CapacityLimiter(2), anyio.CapacityLimiter(1)
    routes = [
        *(Route(address, _sender(*content)) for address, content in contents.items()),
        _posted("/answer", asked.answer, quick),
        _posted("/charts", asked.charts, quick),
        _posted("/explored.yaml", asked.yaml, quick),
        _posted("/refined", asked.refined, slow),
        _posted("/explored.csv", asked.csv, slow),
    ]
    return Guard(Starlette(routes=routes), host)


class _Asked:
    """Each method reads one kind of request, and gives the job that answers it."""

    def __init__(self, explorer: Explorer) -> None:
        self._explorer, self._study = explorer, explorer.study

    def answer(self, entry: Entry) -> _Job:
        request = self._explorer.read_request(entry)
        return lambda _: JSONResponse(self._explorer.answer(request))

    def refined(self, entry: Entry) -> _Job:
        request = self._explorer.read_request(entry)
        return lambda is_wanted: JSONResponse(self._explorer.refined(request, is_wanted))

    def charts(self, entry: Entry) -> _Job:
        fields = entry.fields("charts", "builds_on", "from", "until", "log", "data")
        panels = self._explorer.read_panels(fields["charts"])
        scenario = fields["builds_on"].choice(self._study.scenarios, "scenario")
        chart = functools.partial(
            chart_of,
            self._explorer.runner,
            days=Context(self._study.model, self._study.period, Section("data")).window(fields),
            is_log=fields["log"].flag(),
            data_of=scenario if fields["data"].flag() else None,
        )
        return lambda _: JSONResponse({"charts": [chart(panel) for panel in panels]})

    def csv(self, entry: Entry) -> _Job:
        fields = entry.fields("scenarios", "charts")
        choices = self._choices(fields["scenarios"])
        panels = self._explorer.read_panels(fields["charts"])
        return lambda _: Response(as_csv(self._explorer, choices, panels), media_type="text/csv")

    def yaml(self, entry: Entry) -> _Job:
        fields = entry.fields("scenarios", optional=("question",))
        choices = self._choices(fields["scenarios"])
        question = self._explorer.read_question(fields.get("question"))
        return lambda _: Response(as_yaml(self._study, choices, question), media_type="text/yaml")

    def _choices(self, entry: Entry) -> list[Choice]:
        if not 1 <= (count := len(entry.items())) <= MAX_LINES:
            raise entry.error(f"There are {count} scenarios.", f"Give 1 to {MAX_LINES}.")
        return [read_choice(item, self._study, self._explorer.levers) for item in entry.items()]


def _sender(content: bytes, kind: str) -> Callable[[Request], Awaitable[Response]]:
    async def send(_: Request) -> Response:
        return Response(content, media_type=kind)

    return send


def _posted(address: str, read: Callable[[Entry], _Job], queue: anyio.CapacityLimiter) -> Route:
    async def respond(request: Request) -> Response:
        def is_wanted() -> bool:
            return not anyio.from_thread.run(request.is_disconnected)

        try:
            entry = await _entry(request)
            with entry.problems.gathering():
                job = read(entry)
            entry.problems.raise_any()
        except InputError as error:
            return _problem(error, 400)
        try:
            return await anyio.to_thread.run_sync(job, is_wanted, limiter=queue)
        except InputError as error:  # the request was sound, and this is its answer
            return _problem(error, 200)
        except UnwantedError:
            return Response(status_code=204)

    return Route(address, respond, methods=["POST"])


async def _entry(request: Request) -> Entry:
    body = b""
    try:
        async for part in request.stream():
            if len(body := body + part) > MAX_REQUEST_BYTES:
                raise HTTPException(413, f"A request can have {MAX_REQUEST_BYTES:,} bytes at most.")
        content = json.loads(body)
    except (ValueError, RecursionError, ClientDisconnect):
        raise HTTPException(400, "The request is not JSON.") from None
    return from_python(content, "request")


def _problem(error: InputError, status: int) -> Response:
    said = " ".join(f"{problem.cause} {problem.cure}" for problem in error.problems)
    return Response(json.dumps({"problem": said}), status, media_type="application/json")
