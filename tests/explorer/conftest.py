import shutil
import threading
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from ruamel.yaml import YAML
from support.cache import warm_cache as warm_cache

import seawall
from seawall.data import Files
from seawall.explorer.answering import Explorer
from seawall.explorer.serving import address_of, listen, server_for
from seawall.study.runner import Runner


@pytest.fixture(scope="session")
def village_file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("village")
    counts = np.random.default_rng(0).poisson(5.7 * np.exp(0.115 * np.arange(19)))
    rows = (f"2021-01-{day:02},{count}\n" for day, count in enumerate(counts, start=1))
    (folder / "synthetic.csv").write_text("date,cases\n" + "".join(rows))
    return shutil.copy(Path(__file__).with_name("village.yaml"), folder / "study.yaml")


@pytest.fixture(scope="session")
def village(village_file):
    """It has every kind of lever, a fit, and a threshold on a number and one on a date."""
    return Explorer(Runner(seawall.load_study(village_file), Files()))


@pytest.fixture(scope="session")
def run_pasted(village_file, village):
    """The results of the study's own scenarios and some more, which are given as YAML."""

    def run(text, *steps):
        yaml = YAML(typ="base")
        keys, more = yaml.load(village_file.read_text()), yaml.load(text)
        keys["model"] = village.study.model  # compiled already
        keys["data"]["reported"]["file"] = village_file.with_name("synthetic.csv")
        keys["uncertainty"] |= {key: list(items) for key, items in more.items()}
        keys |= {key: keys[key] | items for key, items in more.items()}
        return seawall.run(seawall.define_study(**keys), only=["scenarios", "thresholds", *steps])

    return run


@pytest.fixture(scope="session")
def serve(tmp_path_factory):
    """`serve(explorer)` gives the address of a server on loopback."""
    running, cache = [], tmp_path_factory.getbasetemp() / "warm"  # as for the reports

    def start(explorer):
        with mock.patch.dict("os.environ", SEAWALL_CACHE=str(cache)):
            server, listener = server_for(explorer, "127.0.0.1"), listen("127.0.0.1", 0)
        thread = threading.Thread(target=server.run, args=[[listener]])
        running.append((server, thread))
        thread.start()
        return address_of(listener)

    yield start
    for server, thread in running:
        server.should_exit = True
        thread.join()


@pytest.fixture(scope="session")
def address(serve, village):
    return serve(village)
