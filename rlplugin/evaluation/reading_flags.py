"""Flags for reading and comparing, defined once for the command line and the OCRmyPDF plugin."""

import argparse


def add_fast_argument(parser: argparse._ActionsContainer, prefix: str = "") -> None:
    parser.add_argument(
        f"--{prefix}fast", action="store_true", help="read only the cleaned page, with no comparison"
    )


def add_rectify_argument(parser: argparse._ActionsContainer, prefix: str = "") -> None:
    parser.add_argument(
        f"--{prefix}no-rectify", action="store_true", help="do not flatten photographs or turn pages upright"
    )


def add_comparing_arguments(parser: argparse._ActionsContainer, prefix: str = "") -> None:
    parser.add_argument(
        f"--{prefix}truth",
        metavar="PATH",
        help="ground truth (text with form feeds, hOCR, ALTO or PAGE XML), or a folder of such files",
    )
    parser.add_argument(
        f"--{prefix}truth-encoding", metavar="NAME", help="its encoding, if that is ambiguous, such as cp1256"
    )
    parser.add_argument(
        f"--{prefix}report",
        metavar="FILE",
        help="write a .json, .html or .csv report; a folder, or {stem} in the name, gives one per document",
    )
