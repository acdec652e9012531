"""Which of the towns on the cards is the department itself."""

from departments.importing import Run
from departments.spelling import fold
from responseplans.box_cards.columns import Column
from responseplans.box_cards.grid import PrintedCard, PrintedLevel
from responseplans.box_cards.names import Names, town_key
from responseplans.box_cards.wording import (
    LONGEST_ENTRY,
    cell_lines,
    could_be_town,
    entry_of,
    pieces,
)
from stations.importing.unit_types import known_type

ADVICE = "If that is wrong, give what the cards call your department."


def find_own_town(run: Run, names: Names, cards: list[PrintedCard], columns: list[Column]) -> None:
    """The one that the user says, or that has the department's name, or whose cards these are."""
    if own := run.options.get("own_name"):
        names.call_own(own)
        return
    levels = [level for card in cards for level in card.levels]
    written = {words for level in levels for cell in _cells(run, level, columns) for words in cell}
    if any(names.agency(words) == names.own or names.unit(words) for words in written):
        return
    owners = {town_key(card.department): card.department for card in cards if card.department}
    found = list((owners or _first_due(run, cards, columns)).values())
    if len(found) == 1 and _is_town(found[0]):
        names.call_own(found[0])
        run.note(f"'{found[0]}' was taken to be your own department. {ADVICE}")
    elif any(map(_is_town, written)):
        run.note(f"Every town on the cards was taken to be a neighbour. {ADVICE}")


def _first_due(run: Run, cards: list[PrintedCard], columns: list[Column]) -> dict[str, str]:
    """The towns that head the cards' first levels, if they head more than one cell."""
    if "other" in run.columns:  # An export calls the department by its name.
        return {}
    heads = [[cell[0] for cell in _cells(run, lv, columns)] for c in cards for lv in c.levels[:1]]
    towns = {fold(words[0]): words[0] for words in heads if words}
    return towns if sum(fold(word) in towns for words in heads for word in words) > 1 else {}


def _cells(run: Run, level: PrintedLevel, columns: list[Column]) -> list[list[str]]:
    cells = (cell for c in columns if c.role == "units" for _, cell in level.cells(run, c))
    companies = (
        [entry_of(p).words for line in cell_lines(cell) for p in pieces(line[:LONGEST_ENTRY])]
        for cell in cells
    )
    return [found for found in companies if found]


def _is_town(words: str) -> bool:
    return could_be_town(words) and not known_type(words)
