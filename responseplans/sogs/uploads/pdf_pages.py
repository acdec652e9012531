"""A program that reads a PDF on standard input and writes the text of its pages as JSON.

A small PDF can keep a parser busy for hours, and only a process can be stopped from outside.
"""

import json
import logging
import sys
from io import BytesIO

from pypdf import PdfReader
from pypdf.errors import DependencyError, LimitReachedError

MAX_PAGES = 200
MAX_PAGE_BYTES = 2 * 2**20
MAX_TEXT = 400_000


def pages_of(content: bytes) -> list[str] | str:
    """Each page's text, or one word for why there is none."""
    try:
        reader = PdfReader(BytesIO(content))
        if reader.is_encrypted and not reader.decrypt(""):
            return "encrypted"
        if len(reader.pages) > MAX_PAGES:
            return "large"
        pages: list[str] = []
        for page in reader.pages:
            drawing = page.get_contents()
            if drawing is not None and len(drawing.get_data()) > MAX_PAGE_BYTES:
                return "large"
            pages.append(page.extract_text())
            if sum(map(len, pages)) > MAX_TEXT:
                return "large"
        return pages or "broken"
    except DependencyError:
        return "encrypted"
    except (LimitReachedError, MemoryError):
        return "large"
    except Exception:  # A damaged file can fail anywhere in the library, in any way.
        return "broken"


if __name__ == "__main__":
    logging.disable()
    json.dump(pages_of(sys.stdin.buffer.read()), sys.stdout)
