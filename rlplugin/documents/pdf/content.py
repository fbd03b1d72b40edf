"""Follows a page's content stream: which images it draws, where, and what it does to them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pikepdf
from pikepdf import Dictionary, Matrix, Name, Object, Rectangle

# What pikepdf raises for an object that is missing, or not of the kind that the specification asks for.
MALFORMED = (pikepdf.PdfError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)

_TEXT = {"Tj", "TJ", "'", '"'}
_PAINT = {"S", "s", "f", "F", "f*", "B", "B*", "b", "b*", "sh", "INLINE IMAGE"}
_PATH = {"re", "m", "l", "c", "v", "y"}
_BLACK = {"g": [0], "rg": [0, 0, 0], "k": [0, 0, 0, 1]}
_LIGHT_SPACES = (Name.DeviceGray, Name.DeviceRGB, Name.CalGray, Name.CalRGB, Name.ICCBased)
_OPERATORS = " ".join(
    [
        "q Q cm gs cs sc scn Do Tr W W* n BMC BDC EMC BI ID EI",
        *_TEXT,
        *_PATH,
        *_BLACK,
        *_PAINT - {"INLINE IMAGE"},
    ]
)
_INVISIBLE_TEXT, _CLIPPING_TEXT = (3, 7), (4, 5, 6, 7)
# The entries of a graphics state that can change an image's tones, and the values that do not.
_NEUTRAL = {
    "/ca": (1,),
    "/BM": (Name.Normal, Name.Compatible),
    "/SMask": (Name("/None"),),
    "/TR": (Name.Identity,),
    "/TR2": (Name.Identity, Name.Default),
}
_DEFAULT_SPACES = ("/DefaultGray", "/DefaultRGB", "/DefaultCMYK")


@dataclass(frozen=True)
class State:
    """matrix: to the page as shown. clip: a rectangle there, outside which nothing shows.

    altered: whether transparency, a transfer function, a layer, a default colour space or a clip of
        another shape may change how an image looks.
    fills_light: whether the fill's colour space counts light, so that 0 is black.
    is_text: whether what is drawn with it is text.
    """

    matrix: Matrix
    clip: Rectangle
    altered: bool = False
    fills_black: bool = True
    fills_light: bool = True
    text_mode: int = 0
    is_text: bool = False

    def clipped(self, path: Sequence[tuple[float, float]]) -> "State":
        """path: its points on the page."""
        corners = [(round(x, 2), round(y, 2)) for x, y in path]
        xs, ys = {x for x, _ in corners}, {y for _, y in corners}
        sides = zip(corners, corners[1:] + corners[:1], strict=True)
        square = all(x0 == x1 or y0 == y1 for (x0, y0), (x1, y1) in sides)
        if not (square and len(xs) == len(ys) == 2 and len(set(corners)) == 4 and len(corners) <= 5):
            return replace(self, altered=True)
        return replace(self, clip=self.clip & Rectangle(min(xs), min(ys), max(xs), max(ys)))


# An image, or None for anything else that shows.
Drawn = tuple[Object | None, State]


def drawn(content: Object, resources: Object | None, state: State, forms: tuple = ()) -> Iterator[Drawn]:
    """All that shows, in order. Forms are followed. What makes no sense counts as something that shows."""
    try:
        walk = _Walk(resources, state, forms)
        instructions = pikepdf.parse_content_stream(content, _OPERATORS)
    except MALFORMED:
        yield None, state
        return
    for instruction in instructions:
        try:
            yield from walk.step(str(instruction.operator), instruction.operands)
        except MALFORMED:
            walk.state = replace(walk.state, altered=True)
            yield None, walk.state


class _Walk:
    def __init__(self, resources: Object | None, state: State, forms: tuple) -> None:
        self._resources = resources if isinstance(resources, Dictionary) else Dictionary()
        self._forms = forms
        spaces = self._resources.get("/ColorSpace")
        remapped = isinstance(spaces, Dictionary) and any(name in spaces for name in _DEFAULT_SPACES)
        self.state = replace(state, altered=state.altered or remapped)
        self._saved: list[State] = []
        self._layers: list[bool] = []  # For each open stretch of marked content, whether it is optional
        self._path: list[tuple[float, float]] = []
        self._clipping = False

    def step(self, operator: str, operands: Any) -> Iterator[Drawn]:
        if operator in _PATH:
            self._path += _points(operator, operands, self.state.matrix)
        elif operator in _PAINT or operator == "n":
            if self._clipping:
                self.state = self.state.clipped(self._path)
            self._path, self._clipping = [], False
            if operator != "n":
                yield None, self.state
        elif operator in _TEXT:
            if self.state.text_mode in _CLIPPING_TEXT:
                self.state = replace(self.state, altered=True)
            if self.state.text_mode not in _INVISIBLE_TEXT:
                yield None, replace(self.state, is_text=True)
        elif operator == "Do":
            yield from self._object(self._resources.XObject[operands[0]])
        else:
            self._set(operator, operands)

    def _set(self, operator: str, operands: Any) -> None:
        state = self.state
        if operator == "q":
            self._saved.append(state)
        elif operator == "Q" and self._saved:
            self.state = self._saved.pop()
        elif operator == "cm":
            self.state = replace(state, matrix=_matrix(operands) @ state.matrix)
        elif operator == "Tr":
            self.state = replace(state, text_mode=int(operands[0]))
        elif operator in _BLACK:
            self.state = replace(
                state, fills_black=list(operands) == _BLACK[operator], fills_light=operator != "k"
            )
        elif operator == "cs":
            space = self._resources.get("/ColorSpace", Dictionary()).get(operands[0], operands[0])
            light = (space[0] if isinstance(space, pikepdf.Array) else space) in _LIGHT_SPACES
            self.state = replace(state, fills_black=False, fills_light=light)
        elif operator in ("sc", "scn"):
            self.state = replace(state, fills_black=state.fills_light and list(operands) in ([0], [0, 0, 0]))
        elif operator == "gs":
            entries = self._resources.ExtGState[operands[0]]
            if any(key in entries and entries[key] not in values for key, values in _NEUTRAL.items()):
                self.state = replace(state, altered=True)
        elif operator in ("W", "W*"):
            self._clipping = True
        elif operator in ("BMC", "BDC"):
            self._layers.append(operands[0] == Name.OC)
        elif operator == "EMC":
            del self._layers[-1:]

    def _object(self, stream: Object) -> Iterator[Drawn]:
        state = replace(self.state, altered=self.state.altered or any(self._layers) or "/OC" in stream)
        if stream.Subtype == Name.Image:
            yield stream, state
        elif stream.Subtype == Name.Form and stream.objgen not in self._forms:
            state = replace(state, matrix=_matrix(stream.get("/Matrix", (1, 0, 0, 1, 0, 0))) @ state.matrix)
            left, bottom, right, top = map(float, stream.get("/BBox", (0, 0, 0, 0)))
            state = state.clipped(_points("re", (left, bottom, right - left, top - bottom), state.matrix))
            resources = stream.get("/Resources", self._resources)
            yield from drawn(stream, resources, state, (*self._forms, stream.objgen))


def _matrix(numbers: Any) -> Matrix:
    a, b, c, d, e, f = map(float, numbers)
    return Matrix(a, b, c, d, e, f)


def _points(operator: str, operands: Any, matrix: Matrix) -> list[tuple[float, float]]:
    if operator == "re":
        x, y, width, height = map(float, operands)
        corners = (x, y), (x + width, y), (x + width, y + height), (x, y + height)
        return [matrix.transform(corner) for corner in corners]
    if operator in ("m", "l"):
        x, y = map(float, operands)
        return [matrix.transform((x, y))]
    return [(math.nan, math.nan)]  # A curve, which no rectangle has.
