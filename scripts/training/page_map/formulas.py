"""Blocks of formulas, all of whose bars, roots and brackets stay."""

from dataclasses import replace

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, pick
from scripts.training.page_map.lettering import Run, Type, beside, latin_like
from scripts.training.page_map.piece import WRITING, Piece, Style
from scripts.training.page_map.setter import FormulaSetter
from scripts.training.page_map.tex import typeset_formula


def formulas(rng: Rng, piece: Piece, style: Style) -> float:
    text, y = replace(style.text, body=min(style.text.body, 34)), 5.0
    typeset, gap = rng.random() < 0.45, text.body * rng.uniform(0.7, 3)
    if rng.random() < 0.12:
        text = replace(style.entry, body=text.body)
    for _ in range(rng.integers(1, 4)):
        run = typeset_formula(rng, text) if typeset else _equation(rng, text)
        if run.width > 1.3 * piece.width:
            shrink = max(1.3 * piece.width / run.width, min(1, 14 / text.body))
            run = Run(cv2.resize(run.pixels, None, fx=shrink, fy=shrink), 0)
        x = rng.uniform(5, 60) if rng.random() < 0.6 else max(5, (piece.width - run.width) / 2)
        piece.add(WRITING, run.pixels, x, y)
        if rng.random() < 0.06:  # A box around a result is a box.
            piece.box(rng, x - 14, y - 12, x + run.width + 14, y + run.height + 12, style.stroke.solid)
        y += run.height + gap
    return y


def matrices(rng: Rng, piece: Piece, style: Style) -> float:
    """Columns of fractions between brackets so tall that their middle looks like a table's vertical."""
    body = min(style.text.body, 34)
    setter = FormulaSetter(rng, replace(style.text, body=body))
    parts = [setter.sum(body, 0)] if rng.random() < 0.5 else []
    for _ in range(rng.integers(1, 3)):
        parts += [setter.sign(pick(rng, "=−+"), body)] * bool(parts) + [setter.tall_matrix(body)]
    if rng.random() < 0.5:
        parts += [setter.sign("=", body), setter.sum(body, 1)]
    return _displayed(rng, piece, beside(parts, setter.air * body))


def tall_signs(rng: Rng, piece: Piece, style: Style) -> float:
    """Roots, slashes and angle brackets around a tower of fractions. Their strokes are like slanted lines."""
    body = min(style.text.body, 34)
    setter = FormulaSetter(rng, replace(style.text, body=body))
    parts = [setter.sum(body, 0), setter.sign("=", body)] if rng.random() < 0.6 else []
    parts.append(setter.tall_root(body) if rng.random() < 0.7 else setter.tall_quotient(body))
    if rng.random() < 0.4:
        parts += [setter.sign(pick(rng, "+−"), body), setter.sum(body, 1)]
    return _displayed(rng, piece, beside(parts, setter.air * body))


def annotated(rng: Rng, piece: Piece, style: Style) -> float:
    """Sums with a brace under or over them, and long arrows with a caption."""
    body, y = min(style.text.body, 34), 5.0
    for _ in range(rng.integers(1, 3)):
        setter = FormulaSetter(rng, replace(style.text, body=body))
        middle = setter.braced_sum(body) if rng.random() < 0.7 else setter.arrow(body)
        run = beside([setter.sum(body, 0), middle, setter.sign("+", body), setter.sum(body, 0)], 0.5 * body)
        piece.add(WRITING, run.pixels, (piece.width - run.width) * rng.uniform(0.2, 0.8), y)
        y += run.height + body * rng.uniform(0.7, 3)
    return y


def ruled_off(rng: Rng, piece: Piece, style: Style) -> float:
    """Formulas between a heading's rule and a footnote's, which go although they are near."""
    text, stroke, y = style.text, replace(style.stroke.solid, thickness=min(style.stroke.thickness, 4)), 10.0
    if rng.random() < 0.6:
        y += 2 * text.body
        piece.write(text.words(rng, piece.width * rng.uniform(0.2, 0.7)), 5, y - 0.8 * text.body)
        piece.horizontal(rng, y, 0, piece.width, stroke)
        y += text.body * rng.uniform(2, 4)
    y += formulas(rng, piece.part(0, y, piece.width, piece.height), style) + text.body * rng.uniform(1, 3)
    piece.horizontal(rng, y, 0, piece.width * pick(rng, [1, rng.uniform(0.4, 0.8)]), stroke)
    piece.write(text.words(rng, piece.width * rng.uniform(0.5, 1)), 5, y + text.body * rng.uniform(2.4, 3.4))
    return y + 4 * text.body


def formula(rng: Rng, like: Type, depth: int) -> Run:
    return FormulaSetter(rng, like).term(like.body, depth, ("fraction", "root", "overline"))


def molecule(rng: Rng, piece: Piece, style: Style) -> float:
    """A chemist's rings and bonds."""
    text, bond = latin_like(rng, style.text), style.text.body * rng.uniform(2.2, 4.5)
    thickness, start = min(style.stroke.thickness, 4) + 1, pick(rng, [0, 30])
    for x in np.arange(2.5 * bond, piece.width - 2 * bond, 6.5 * bond):
        corners = pick(rng, [6, 6, 5, 4])
        angles = np.radians(start + np.arange(corners + 1) * 360 / corners)
        spokes = np.column_stack([np.cos(angles), np.sin(angles)]) * bond
        centre = np.array([x, 2.6 * bond])
        if corners > 4:
            piece.trace(WRITING, centre + spokes, thickness, text.ink)
        for index, spoke in enumerate(spokes[:-1]):
            if corners > 4 and index % 2:
                piece.trace(WRITING, centre + 0.8 * spokes[index : index + 2], thickness, text.ink)
            if corners == 4 or rng.random() < 0.4:
                piece.trace(
                    WRITING,
                    centre + np.outer([1, 1.8] if corners > 4 else [0.35, 1.6], spoke),
                    thickness,
                    text.ink,
                )
                atom = text.spell(rng, pick(rng, ["H", "OH", "O", "CH", "N", "Cl"]))
                piece.add(WRITING, atom.pixels, *(centre + 2.2 * spoke - (atom.width / 2, atom.height / 2)))
    return 5.3 * bond


def _displayed(rng: Rng, piece: Piece, run: Run) -> float:
    """Set in a row of its own, whose height is the answer."""
    piece.add(WRITING, run.pixels, rng.uniform(5, max(60, piece.width - run.width)), 5)
    return run.height + 10


def _equation(rng: Rng, like: Type) -> Run:
    setter = FormulaSetter(rng, like)
    if rng.random() < 0.15:  # A ratio in words
        sides = [like.words(rng, like.body * rng.uniform(6, 36)) for _ in range(2)]
        parts = [like.word(rng), setter.sign("=", like.body), setter.fraction(*sides, like.body)]
    elif rng.random() < 0.33:
        parts = [setter.sum(like.body, 0), setter.sign("=", like.body), setter.long_term(like.body)]
    else:
        left, right = (setter.sum(like.body, int(rng.integers(low, 4))) for low in (0, 1))
        parts = [left, setter.sign("=", like.body), right] if rng.random() < 0.85 else [right]
    return beside(parts, setter.air * like.body)
