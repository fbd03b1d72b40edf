"""Saves a PDF so that a failed write is an OSError."""

import io
from typing import Any, BinaryIO

import pikepdf


def save_pdf(pdf: pikepdf.Pdf, file: BinaryIO, **options: Any) -> None:
    """qpdf overlooks some failed writes to a file of its own, and aborts the process on others."""
    sink = _Sink(file)
    pdf.save(sink, **options)  # type: ignore[arg-type]
    if sink.error:
        raise sink.error


class _Sink(io.RawIOBase):
    """Keeps the first error from qpdf, an interrupt included, and drops what is written after it."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self.error: BaseException | None = None

    def write(self, data: Any) -> int:
        try:
            if not self.error:
                self._file.write(data)
        except BaseException as error:
            self.error = error
        return len(data)
