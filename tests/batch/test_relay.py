"""Work that is done for another process's command."""

import logging
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from rlplugin.batch.relay import attempt_for_command


def read_aloud(name):
    text = Path(name).read_text()
    logging.getLogger("rlplugin.test").info("%s", text)
    return text


def test_threads_that_serve_several_commands_keep_them_apart(tmp_path):
    before = Path.cwd(), logging.getLogger("rlplugin").level
    for name in "ab":
        (tmp_path / name).mkdir()
        (tmp_path / name / "page").write_text(name)
    asked = [("a", logging.INFO), ("a", logging.INFO), ("b", logging.INFO), ("b", logging.WARNING)] * 50
    with ThreadPoolExecutor(4) as threads:
        outcomes = threads.map(
            lambda each: attempt_for_command(read_aloud, "page", each[1], str(tmp_path / each[0])), asked
        )
    for (name, level), outcome in zip(asked, outcomes, strict=True):
        assert outcome.value == name
        assert [message.message for message in outcome.messages] == [name] * (level == logging.INFO)
    assert (Path.cwd(), logging.getLogger("rlplugin").level) == before


def test_where_the_commands_folder_is_missing_only_absolute_paths_are_found(tmp_path, monkeypatch):
    monkeypatch.delenv("RLPLUGIN_TRACEBACK")
    monkeypatch.chdir(tmp_path)
    Path("page").write_text("the worker's own")
    relative, absolute = (
        attempt_for_command(read_aloud, name, logging.WARNING, str(tmp_path / "unshared"))
        for name in ("page", tmp_path / "page")
    )
    assert "page: No such file" in str(relative.error) and absolute.value == "the worker's own"


@pytest.mark.filterwarnings("default")
def test_pythons_warnings_come_back_too():
    (message,) = attempt_for_command(warnings.warn, "faint scan", logging.WARNING).messages
    assert "UserWarning: faint scan" in message.message
