"""Files named by address and checksum, against a server on the loopback interface."""

import hashlib
import os
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote

import pytest

from seawall.config import InputError
from seawall.data import Files

CONTENT = b"date,cases,deaths\n2021-03-01,12,1\n"
SHA256 = hashlib.sha256(CONTENT).hexdigest()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.path == "/absent.csv":
            self.send_error(404)
            return
        if self.path == "/silent.csv":
            self.rfile.read()  # until the client gives up
            return
        body = CONTENT.replace(b"12", b"13") if self.path == "/changed.csv" else CONTENT
        self.send_response(200)
        self.send_header("Content-Length", str(10**10 if self.path == "/huge.csv" else len(body)))
        self.end_headers()
        self.wfile.write({"/cut.csv": body[:20], "/huge.csv": bytes(65_536)}.get(self.path, body))

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests = []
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
    ("name", "message"),
    [
        ("changed.csv", f"not {SHA256}"),
        ("cut.csv", "the connection was cut before the end"),
        ("absent.csv", "the server answered 404 Not Found"),
        ("huge.csv", "larger than the limit"),
    ],
)
def test_a_failed_download_leaves_nothing_and_is_tried_once(server, remote, name, message):
    files = Files()
    for column in ("cases", "deaths"):
        with pytest.raises(InputError, match=message):
            files.read(remote(name, column=column))
    assert (cached(), len(server.requests)) == ([], 1)


def test_silent_server(remote, monkeypatch):
    monkeypatch.setattr("seawall.data.formats.download.TIMEOUT_SECONDS", 0.05)
    with pytest.raises(InputError, match="the server was silent"):
        Files().read(remote("silent.csv"))


def test_cache_that_cannot_be_written(remote, folder, monkeypatch):
    (folder / "file").touch()
    monkeypatch.setenv("SEAWALL_CACHE", str(folder / "file" / "cache"))
    with pytest.raises(InputError, match="SEAWALL_CACHE moves it"):
        Files().read(remote())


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
