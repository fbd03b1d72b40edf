"""`rlplugin measure`: how well pages read without and with removal."""

import argparse
from dataclasses import replace

from rlplugin.cli.reading_run import ReadingRun, add_reading_arguments
from rlplugin.removal.options import Cleaning

SUMMARY = "compare OCR without and with removal, for one method or several"
EXAMPLE = """\
rlplugin measure scan.pdf --truth scan.txt --report report.html
rlplugin measure pages/ -l hin --truth truth/ --method auto,shirorekha"""

configure = add_reading_arguments


def run(arguments: argparse.Namespace) -> int:
    reading = ReadingRun(
        arguments, _each_method(Cleaning.from_namespace(arguments, languages=arguments.language))
    )
    records = [each.record for _, own in reading.read(list(reading.stems)) for each in own]
    if records:
        print(reading.conclude(records))
    return reading.failures.exit_code


def _each_method(cleaning: Cleaning) -> list[Cleaning]:
    """Settings that name one of the methods are for that one alone."""
    names = list(dict.fromkeys(name.strip() for name in cleaning.method.split(",")))
    owner = cleaning.settings and cleaning.settings.method
    return [
        replace(
            cleaning, method=name, settings=None if owner in names and name != owner else cleaning.settings
        )
        for name in names
    ]
