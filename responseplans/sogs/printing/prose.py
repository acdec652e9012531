"""An SOG's Markdown as paragraphs and tables on paper."""

import re
from collections.abc import Iterator
from typing import Any

from markdown_it.tree import SyntaxTreeNode
from reportlab.platypus import Flowable, HRFlowable, Paragraph, Spacer, Table

from responseplans.sogs.markup import parse
from responseplans.sogs.printing.typeface import plain, style

SIZE, INDENT, DEEPEST = 10.5, 18, 8
MOST_COLUMNS = 10
# A paragraph is measured afresh on every page that it spans, so very long ones are cut up.
LONGEST = 4000
_TAGS = {"strong": "b", "em": "i", "s": "strike"}


def heading(markup: str, level: int) -> Paragraph:
    size = {2: 13, 3: 11.5}.get(level, SIZE)
    look = style(size, bold=True, spaceBefore=size * 0.8, spaceAfter=2, keepWithNext=True)
    return Paragraph(markup, look)


def grid(rows: list[list[str]], widths: list[float], *, headed: bool = False) -> Table:
    """Of paragraph markup. A row taller than a page goes on over the next."""
    head, cell = style(9.5, bold=True), style(9.5)
    cells = [
        [Paragraph(text, head if headed and not index else cell) for text in row]
        for index, row in enumerate(rows)
    ]
    look: list[Any] = [("GRID", (0, 0), (-1, -1), 0.4, "grey"), ("VALIGN", (0, 0), (-1, -1), "TOP")]
    return Table(cells, widths, style=look, splitInRow=1, spaceBefore=3, spaceAfter=6)


def prose(body: str, width: float) -> list[Flowable]:
    return list(_blocks(SyntaxTreeNode(parse(body)), 0, width))


def _blocks(parent: SyntaxTreeNode, depth: int, width: float, mark: str = "") -> Iterator[Flowable]:
    indent = INDENT * min(depth, DEEPEST)
    look = style(SIZE, leftIndent=indent, bulletIndent=max(indent - INDENT + 2, 0))
    for node in parent.children:
        if node.type == "heading":
            yield heading(" ".join(_lines(node)), int(node.tag[1]))
        elif node.type in ("bullet_list", "ordered_list"):
            for number, item in enumerate(node.children, int(node.attrs.get("start", 1))):
                bullet = "•" if node.type == "bullet_list" else f"{number}."
                yield from _blocks(item, depth + 1, width, bullet)
            yield Spacer(0, 0 if depth else 5)
        elif node.type == "blockquote":
            yield from _blocks(node, depth + 1, width)
        elif node.type == "table":
            rows = [
                [" ".join(_lines(cell)) for cell in row.children]
                for part in node.children
                for row in part.children
            ]
            if (count := len(rows[0])) <= MOST_COLUMNS:
                yield grid(rows, [width / count] * count, headed=True)
            else:
                yield from (Paragraph(" | ".join(row), look) for row in rows)
        elif node.type == "hr":
            yield HRFlowable(width="100%", spaceBefore=4, spaceAfter=6)
        else:
            for line in _lines(node):
                yield Paragraph(line, look, bulletText=mark or None)
                mark = ""
            yield Spacer(0, 2 if depth else 5)


def _lines(block: SyntaxTreeNode) -> list[str]:
    lines = [""]
    for text, tags in _runs(block, ()):
        for piece in re.findall(rf"\n|[^\n]{{1,{LONGEST}}}(?<!\S)|[^\n]{{1,{LONGEST}}}", text):
            if piece == "\n" or len(lines[-1]) >= LONGEST * 0.9:
                lines.append("")
            markup = plain(piece.strip("\n"))
            for tag in tags:
                markup = f"<{tag}>{markup}</{tag}>"
            lines[-1] += markup
    return lines


def _runs(node: SyntaxTreeNode, tags: tuple[str, ...]) -> Iterator[tuple[str, tuple[str, ...]]]:
    if node.type in _TAGS and _TAGS[node.type] not in tags:
        tags = (*tags, _TAGS[node.type])
    if node.type.endswith("break"):
        yield "\n", ()
    elif node.token and not node.children:
        yield node.content, tags
    for child in node.children:
        yield from _runs(child, tags)
    if node.type == "link" and node.markup != "autolink":
        yield f" ({node.attrs['href']})", tags
