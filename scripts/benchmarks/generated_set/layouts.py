"""Notebooks, tables and forms. Each has two variants, which the page's number chooses in turn."""

from itertools import pairwise

from scripts.benchmarks.generated_set.mockup import HEIGHT, MARGIN, WIDTH, Mockup

END = WIDTH - MARGIN


def notebook(mockup: Mockup, variant: int) -> None:
    """Rows that follow the ruling, or rows that drift across squared paper."""
    pitch = mockup.between(88, 104)
    if variant:
        square = 59  # 5 mm.
        mockup.grid(list(range(40, WIDTH - 30, square)), list(range(30, HEIGHT - 20, square)))
    else:
        mockup.rule(MARGIN + 40, 0, MARGIN + 40, HEIGHT)
        for y in range(150, HEIGHT - 30, pitch):
            mockup.rule(0, y, WIDTH, y)
    for y in range(150, HEIGHT - 100, pitch):
        mockup.write(
            MARGIN + 70, mockup.baseline_at(y) + mockup.between(-2, 6), mockup.words(END - MARGIN - 70)
        )


def table(mockup: Mockup, variant: int) -> None:
    """A roomy grid, or a tight one whose borders touch the entries."""
    height, inset = (mockup.size + 10, 5) if variant else (mockup.size + 46, 26)
    columns = [MARGIN, mockup.between(560, 680), mockup.between(880, 960), mockup.between(1220, 1320), END]
    rows = list(range(220, HEIGHT - 80, height))[:12]
    mockup.write(MARGIN, 140, mockup.words(900, 4))
    mockup.grid(columns, rows)
    for row, bottom in enumerate(rows[1:]):
        mockup.cells.append([])
        for column, (start, stop) in enumerate(pairwise(columns)):
            if row == 0 or column == 0:
                entry = mockup.words(stop - start - 2 * inset, 1 if row == 0 else 2)
            else:
                entry = mockup.digits(mockup.between(1, 3)) + ("." + mockup.digits(2) if column == 3 else "")
            mockup.write(start + inset, bottom - inset, entry)
            mockup.cells[-1].append(entry)


def form(mockup: Mockup, variant: int) -> None:
    """Labels beside blanks, boxes and combs. The entries stand clear of the lines, or slip onto them."""
    heading = mockup.words(900, 3)
    mockup.write(MARGIN, 130, heading)
    mockup.rule(MARGIN, 138, MARGIN + mockup.length(heading), 138)
    start, height, tooth = 560, 78, 62
    for number, bottom in enumerate(range(280, HEIGHT - 60, 124)):
        baseline = bottom + mockup.between(-3, 8) if variant else bottom - mockup.between(16, 22)
        mockup.write(MARGIN, bottom - 16, mockup.words(start - MARGIN - 40, 2))
        if number % 3 == 0:
            mockup.rule(start, bottom, END, bottom)
            mockup.write(start + 30, baseline, mockup.words(END - start - 60, 4))
        elif number % 3 == 1:
            entry = mockup.words(END - start - 60, mockup.between(1, 3))
            mockup.grid([start, start + int(mockup.length(entry)) + 50], [bottom - height, bottom])
            mockup.write(start + 18, baseline, entry)
        else:
            digits = mockup.digits(mockup.between(4, 10))
            mockup.grid([start + tooth * n for n in range(len(digits) + 1)], [bottom - height, bottom])
            mockup.write_spaced(start, baseline, digits, tooth)


LAYOUTS = {"Notebooks": notebook, "Tables": table, "Forms": form}
