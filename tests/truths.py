"""Reads a ground-truth file by itself, with no pages to match it to."""

from rlplugin.evaluation.ground_truth.files import Truth, split_pages


def read_ground_truth(path, language="eng", **options):
    return split_pages(Truth(path, language, **options).read(path), path)
