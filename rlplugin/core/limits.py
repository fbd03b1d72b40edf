"""How large an input may be. Checked before anything is decoded or parsed."""

from dataclasses import dataclass
from pathlib import Path

from rlplugin.core.errors import InputError

READING_SECONDS = 600  # For one reading by an engine. A dense A4 page takes Tesseract under a minute.
MOST_SECONDS = 1_000_000  # That a limit may be. The system's timers overflow not far above.
_PIECE = 1 << 20  # Bytes read at a time.


@dataclass(frozen=True)
class Limits:
    """megapixels: of one page. megabytes: of one ground-truth or settings file.

    `prefix` is that of the flags which the messages name: `rl-` in the OCRmyPDF plugin.
    """

    megapixels: float = 250
    megabytes: float = 20
    prefix: str = ""

    def check_page(self, size: tuple[int, int], name: object) -> None:
        """Refuse a page of too many pixels."""
        width, height = size
        if width * height > self.megapixels * 1e6:
            raise InputError(
                f"{name}: {width} x {height} pixels is over the limit of {self.megapixels:g} megapixels; "
                f"raise it with --{self.prefix}max-megapixels"
            )

    def read_file(self, path: Path) -> bytes:
        """The bytes of a ground-truth or settings file, unless there are too many."""
        most, content = self.megabytes * 1e6, bytearray()
        try:
            if path.stat().st_size <= most:
                with path.open("rb") as file:  # A pipe states no size.
                    while len(content) <= most and (piece := file.read(_PIECE)):
                        content += piece
                if len(content) <= most:
                    return bytes(content)
        except ValueError as error:
            raise InputError(f"{str(path)!r}: cannot be a file's name") from error
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}") from error
        raise InputError(
            f"{path}: over the limit of {self.megabytes:g} MB; raise it with --{self.prefix}max-megabytes"
        )


DEFAULT_LIMITS = Limits()
