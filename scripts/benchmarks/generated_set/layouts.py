"""Notebooks, tables and forms. Each has two variants, which the page's number chooses in turn."""

from itertools import pairwise

from scripts.benchmarks.generated_set.draft import HEIGHT, MARGIN, WIDTH, Draft

END = WIDTH - MARGIN


def notebook(draft: Draft, variant: int) -> None:
    """Rows that follow the ruling, or rows that drift across squared paper."""
    pitch = draft.between(88, 104)
    if variant:
        square = 59  # 5 mm.
        draft.grid(list(range(40, WIDTH - 30, square)), list(range(30, HEIGHT - 20, square)))
    else:
        draft.rule(MARGIN + 40, 0, MARGIN + 40, HEIGHT)
        for y in range(150, HEIGHT - 30, pitch):
            draft.rule(0, y, WIDTH, y)
    for y in range(150, HEIGHT - 100, pitch):
        draft.write(MARGIN + 70, draft.baseline_at(y) + draft.between(-2, 6), draft.words(END - MARGIN - 70))


def table(draft: Draft, variant: int) -> None:
    """A roomy grid, or a tight one whose borders touch the entries."""
    height, inset = (draft.size + 10, 5) if variant else (draft.size + 46, 26)
    columns = [MARGIN, draft.between(560, 680), draft.between(880, 960), draft.between(1220, 1320), END]
    rows = list(range(220, HEIGHT - 80, height))[:12]
    draft.write(MARGIN, 140, draft.words(900, 4))
    draft.grid(columns, rows)
    for row, bottom in enumerate(rows[1:]):
        draft.cells.append([])
        for column, (start, stop) in enumerate(pairwise(columns)):
            if row == 0 or column == 0:
                entry = draft.words(stop - start - 2 * inset, 1 if row == 0 else 2)
            else:
                entry = draft.digits(draft.between(1, 3)) + ("." + draft.digits(2) if column == 3 else "")
            draft.write(start + inset, bottom - inset, entry)
            draft.cells[-1].append(entry)


def form(draft: Draft, variant: int) -> None:
    """Labels beside blanks, boxes and combs. The entries stand clear of the lines, or slip onto them."""
    heading = draft.words(900, 3)
    draft.write(MARGIN, 130, heading)
    draft.rule(MARGIN, 138, MARGIN + draft.length(heading), 138)
    start, height, tooth = 560, 78, 62
    for number, bottom in enumerate(range(280, HEIGHT - 60, 124)):
        baseline = bottom + draft.between(-3, 8) if variant else bottom - draft.between(16, 22)
        draft.write(MARGIN, bottom - 16, draft.words(start - MARGIN - 40, 2))
        if number % 3 == 0:
            draft.rule(start, bottom, END, bottom)
            draft.write(start + 30, baseline, draft.words(END - start - 60, 4))
        elif number % 3 == 1:
            entry = draft.words(END - start - 60, draft.between(1, 3))
            draft.grid([start, start + int(draft.length(entry)) + 50], [bottom - height, bottom])
            draft.write(start + 18, baseline, entry)
        else:
            digits = draft.digits(draft.between(4, 10))
            draft.grid([start + tooth * n for n in range(len(digits) + 1)], [bottom - height, bottom])
            draft.write_spaced(start, baseline, digits, tooth)


LAYOUTS = {"Notebooks": notebook, "Tables": table, "Forms": form}
