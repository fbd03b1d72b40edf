"""Another plugin's filter: blanks the last row of writing before OCR."""

from ocrmypdf import hookimpl


@hookimpl
def filter_ocr_image(page, image):
    image = image.copy()
    image.paste("white", (0, image.height // 2, image.width, image.height))
    return image
