"""Whatever the manual points to is there, and it leaves out no flag."""

import argparse
import re
from pathlib import Path

import pytest

import rlplugin
from rlplugin.cli import COMMANDS

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def links(page):
    """Each link within the project, as a file and the anchor in it."""
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = target.partition("#")
        yield (page.parent / name).resolve() if name else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    assert not [
        f"{file.name}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]


@each_page
def test_the_files_and_modules_that_are_named_exist(page):
    text = page.read_text(encoding="utf-8")
    paths = re.findall(r"(?<![\w/.-])(?:rlplugin|scripts|tests|samples|docs|\.ci)/[\w/.-]*[\w/]", text)
    missing = [path for path in paths if not (ROOT / path).exists()]
    for module in re.findall(r"(?:-m|from) ((?:scripts|rlplugin)\.[\w.]+)", text):
        path = ROOT / module.replace(".", "/")
        missing += [] if path.is_dir() or path.with_suffix(".py").exists() else [module]
    assert not missing


def test_every_page_is_linked_from_another():
    linked = {file for page in PAGES for file, _ in links(page) if file != page}
    assert not [page.name for page in PAGES[1:] if page.resolve() not in linked]


def flags(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z0-9-]*[a-z0-9]", text)) - {"--help"}


def test_every_flag_of_the_commands_and_the_plugin_is_named(cli):
    plugin = argparse.ArgumentParser()
    rlplugin.add_options(plugin)
    offered = flags(plugin.format_help()).union(*(flags(cli(name, "--help").out) for name in COMMANDS))
    assert len(offered) > 40
    unnamed = offered.difference(*(flags(page.read_text(encoding="utf-8")) for page in PAGES))
    assert not unnamed
