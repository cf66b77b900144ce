"""Files named by address and checksum, against a server on the loopback interface."""

import hashlib
import itertools
import os
import socket
import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote

import pytest

from seawall.config import InputError
from seawall.data import Files
from seawall.data.formats import download

CONTENT = b"date,cases,deaths\n2021-03-01,12,1\n"
SHA256 = hashlib.sha256(CONTENT).hexdigest()


class Handler(BaseHTTPRequestHandler):
    """It meets each request with the server's next fault, and after the last it behaves."""

    def do_GET(self):
        self.server.requests.append(self.path)
        fault = next(self.server.faults, "")
        status, _, retry_after = fault.partition(" ")
        if fault == "silent":
            self.rfile.read()  # until the client gives up
        if fault in ("silent", "hangs_up"):
            return
        body = CONTENT.replace(b"12", b"13") if fault == "changed" else CONTENT
        self.send_response(int(status) if status.isdigit() else 200)
        if retry_after:
            self.send_header("Retry-After", retry_after)
        if fault != "unsized":
            self.send_header("Content-Length", str(10**10 if fault == "huge" else len(body)))
        self.end_headers()
        self.wfile.write(body[:20] if fault in ("cut", "stalls") else body)
        if fault == "stalls":
            self.rfile.read()

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """They are noted, and not made. The clock stands at the start of 2030."""
    monkeypatch.setattr(download, "sleep", (noted := []).append)
    monkeypatch.setattr(download, "time", lambda: 1_893_456_000)
    return noted


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.faults = [], iter(())
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def remote(server, source):
    def make(name="cases.csv", **keys):
        url = f"http://127.0.0.1:{server.server_port}/{quote(name)}"
        return source(url=url, **{"sha256": SHA256, "column": "cases", **keys})

    return make


def cached():
    return list(Path(os.environ["SEAWALL_CACHE"]).iterdir())


def test_a_file_is_fetched_once(server, remote, folder, monkeypatch):
    monkeypatch.setenv("SEAWALL_CACHE", str(folder / "새 캐시"))
    told = []
    files, cases = Files(progress=lambda *state: told.append(state)), remote("확진 자료.csv")
    assert not files.available(cases)
    series = files.read(cases)
    assert series.values.tolist() == [[12]]
    assert (series.origin.sha256, series.origin.url) == (SHA256, cases.file.url)
    assert told[-1] == ("확진 자료.csv", len(CONTENT), len(CONTENT))
    assert files.available(cases)
    assert files.read(remote("확진 자료.csv", column="deaths")).values.tolist() == [[1]]
    assert Files(offline=True).read(cases).values.tolist() == [[12]]
    assert len(server.requests) == 1


@pytest.mark.parametrize(
    ("fault", "attempts", "message"),
    [
        ("changed", 1, f"not {SHA256}"),
        ("huge", 1, "larger than the limit"),
        ("404", 1, "in 1 attempt: the server answered 404 Not Found"),
        ("429 3600", 1, "in 1 attempt: .* Too Many Requests, and asks for a wait of 3,600 seconds"),
        ("503", 4, "in 4 attempts: the server answered 503 Service Unavailable"),
        ("cut", 4, "in 4 attempts: the connection was cut before the end"),
        ("hangs_up", 4, "in 4 attempts: the connection was cut before the end"),
    ],
)
def test_a_failed_download_leaves_nothing_and_is_not_repeated_for_another_column(
    server, remote, pauses, fault, attempts, message
):
    files, server.faults = Files(), itertools.repeat(fault)
    for column in ("cases", "deaths"):
        with pytest.raises(InputError, match=message):
            files.read(remote(column=column))
    assert (cached(), len(server.requests), pauses) == ([], attempts, [1, 2, 4][: attempts - 1])


@pytest.mark.parametrize(
    ("faults", "expected"),
    [
        (["500", "cut", "502"], [1, 2, 4]),
        (["429 7", "503 0"], [7, 2]),
        (["503 Tue, 01 Jan 2030 00:00:09 GMT", "503 soon"], [9, 2]),
    ],
)
def test_a_passing_fault_is_waited_out(server, remote, pauses, faults, expected):
    server.faults = iter(faults)
    assert Files().read(remote()).values.tolist() == [[12]]
    assert ([path.read_bytes() for path in cached()], pauses) == ([CONTENT], expected)


@pytest.mark.parametrize("fault", ["silent", "stalls"])
def test_silent_server(server, remote, monkeypatch, fault):
    monkeypatch.setattr(download, "TIMEOUT_SECONDS", 0.02)
    server.faults = itertools.repeat(fault)
    with pytest.raises(InputError, match="in 4 attempts: the server was silent"):
        Files().read(remote())


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (socket.gaierror(socket.EAI_AGAIN, "No answer on the name"), "the connection failed"),
        (ConnectionRefusedError(), "the connection failed"),
        (TimeoutError(), "the connection failed"),
        (ssl.SSLCertVerificationError(), "the server's certificate is not trusted"),
    ],
)
def test_no_wait_where_no_connection_is_made(remote, pauses, monkeypatch, error, message):
    def connect(*_):
        raise error

    monkeypatch.setattr(socket.socket, "connect", connect)
    with pytest.raises(InputError, match=f"in 1 attempt: {message}"):
        Files().read(remote())
    assert pauses == []


def test_a_file_of_no_stated_size(server, remote, monkeypatch):
    server.faults, told = itertools.repeat("unsized"), []
    Files(progress=lambda _, *state: told.append(state)).read(remote())
    assert told == [(len(CONTENT), 0), (len(CONTENT), len(CONTENT))]
    monkeypatch.setattr("seawall.data.limits.MAX_FILE_BYTES", 20)
    with pytest.raises(InputError, match="larger than the limit"):
        Files().read(remote("other.csv"))
    assert len(cached()) == 1


def test_cache_that_cannot_be_written(server, remote, folder, monkeypatch):
    (folder / "file").touch()
    monkeypatch.setenv("SEAWALL_CACHE", str(folder / "file" / "cache"))
    with pytest.raises(InputError, match="SEAWALL_CACHE moves it"):
        Files().read(remote())
    assert len(server.requests) == 1


def test_a_damaged_copy_in_the_cache_is_replaced(server, remote):
    Files().read(remote())
    cached()[0].write_bytes(CONTENT[:-3])
    assert Files().read(remote()).values.tolist() == [[12]]
    assert (cached()[0].read_bytes(), len(server.requests)) == (CONTENT, 2)


def test_a_copy_is_found_by_checksum_under_any_name(server, remote, folder):
    (folder / "cases.csv").write_bytes(CONTENT.replace(b"12", b"99"))
    (folder / "받은 파일").mkdir()
    (folder / "받은 파일" / "download (1).txt").write_bytes(CONTENT)
    assert Files([folder / "absent", folder]).read(remote()).values.tolist() == [[12]]
    assert server.requests == []


def test_offline_error_says_which_file_to_put_where(server, remote, folder):
    with pytest.raises(InputError) as raised:
        Files([folder], offline=True).read(remote())
    (problem,) = raised.value.problems
    assert str(folder) in problem.cause
    assert all(part in problem.cure for part in (remote().file.url, SHA256, "--data DIR"))
    Path(problem.cure.rpartition("save it as ")[2]).write_bytes(CONTENT)
    assert Files(offline=True).read(remote()).values.tolist() == [[12]]
    assert server.requests == []


def test_other_kinds_come_the_same_way(remote):
    table = Files().read_table(remote(kind="table", column={"a": "cases", "b": "deaths"}, by="x"))
    assert (table.values.tolist(), table.origin.sha256) == ([12, 1], SHA256)
