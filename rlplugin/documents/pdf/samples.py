"""What the samples of a PDF's image stand for."""

from dataclasses import dataclass

from pikepdf import Array, Name, Object, Stream
from PIL import Image

_MODES = {
    "/DeviceGray": "L",
    "/CalGray": "L",
    "/Separation": "L",
    "/DeviceRGB": "RGB",
    "/CalRGB": "RGB",
    "/DeviceCMYK": "CMYK",
}
_PROFILE_MODES = {1: "L", 3: "RGB", 4: "CMYK"}


@dataclass(frozen=True)
class Samples:
    """mode: Pillow's, or None for a colour space that it lacks. palette: RGB, for mode P.

    inverted: whether the stored values run the other way from the mode's.
    stencil: whether the image only says where to paint. It is then black there.
    """

    mode: str | None
    bits: int
    palette: bytes = b""
    inverted: bool = False
    stencil: bool = False


def describe(stream: Object) -> Samples:
    decode = stream.get("/Decode", (0, 1))
    inverted = float(decode[0]) > float(decode[1])
    if stream.get("/ImageMask", False):
        return Samples("1", 1, inverted=inverted, stencil=True)
    bits, space = int(stream.get("/BitsPerComponent", 8)), stream.get("/ColorSpace", Name.DeviceGray)
    if _family(space) == "/Indexed":
        return _indexed(_palette(space), bits, inverted)
    mode, inverted = _mode(space), inverted != (_family(space) == "/Separation")
    if mode == "L" and bits < 8:
        ramp = (255 * level // (2**bits - 1) for level in range(2**bits) for _ in "RGB")
        return _indexed(bytes(ramp), bits, inverted)
    if mode == "L" and bits == 16:
        return Samples("I;16B", bits, inverted=inverted)
    return Samples(mode if bits >= 8 else None, bits, inverted=inverted)


def profile(stream: Object) -> bytes | None:
    space = stream.get("/ColorSpace", Name.DeviceGray)
    return space[1].read_bytes() if _family(space) == "/ICCBased" else None


def _indexed(palette: bytes | None, bits: int, inverted: bool) -> Samples:
    if palette is None:
        return Samples(None, bits)
    if bits == 1:
        return Samples("1", 1, inverted=inverted != (sum(palette[:3]) > sum(palette[3:6])))
    colours = [palette[start : start + 3] for start in range(0, 3 * 2**bits, 3)]
    if inverted:
        colours = [colour or bytes(3) for colour in reversed(colours)]
    return Samples("P", bits, b"".join(colours))


def _palette(space: Object) -> bytes | None:
    mode, table = _mode(space[1]), space[3]
    if mode is None or _family(space[1]) == "/Separation":
        return None
    content = table.read_bytes() if isinstance(table, Stream) else bytes(table)
    colours = min(int(space[2]) + 1, len(content) // len(mode))
    return Image.frombytes(mode, (colours, 1), content).convert("RGB").tobytes()


def _mode(space: Object) -> str | None:
    family = _family(space)
    return _PROFILE_MODES.get(int(space[1].N)) if family == "/ICCBased" else _MODES.get(family)


def _family(space: Object) -> str:
    return str(space[0] if isinstance(space, Array) else space)
