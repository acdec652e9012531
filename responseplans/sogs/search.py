"""Full-text search that finds the same words on every database."""

import re
import unicodedata
from dataclasses import dataclass

MOST_TERMS = 12
AROUND = 90
_SUFFIX = re.compile(r"(?<=[a-z]{3})(ies|ing|ed|(?<=[sxh])es|(?<!s)s|y)$")


def searchable(text: str) -> str:
    """Words alone, without case, accents or punctuation, and with a space before each."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "".join(f" {word}" for word in re.findall(r"[^\W_]+", "".join(letters).casefold()))


def terms_in(query: str) -> list[str]:
    """What must all be in a `searchable` text. Quotes keep a phrase together.

    A term matches the start of a word, so "tenders" finds "tender" and "co" misses "smoke".
    Scripts that put no space between words match anywhere.
    """
    terms = []
    for phrase, word in re.findall(r'["“]([^"”]*)["”]|(\S+)', query):
        if term := searchable(phrase) or _SUFFIX.sub("", searchable(word)):
            terms.append(term.lstrip() if term[1] >= "\u0e00" else term)
    return terms[:MOST_TERMS]


@dataclass(frozen=True)
class Excerpt:
    before: str
    match: str
    after: str

    def __str__(self) -> str:
        return self.before + self.match + self.after


def excerpt(text: str, terms: list[str]) -> Excerpt | None:
    """The words around the first place where a term is found."""
    words = text.split()
    folded = [searchable(word) for word in words]
    whole = "".join(folded)
    found = [(whole.index(term), len(term)) for term in terms if term in whole]
    if not found:
        return None
    start, length = min(found)
    hits, offset = [], 0
    for index, word in enumerate(folded):
        if offset < start + length and start < offset + len(word):
            hits.append(index)
        offset += len(word)
    before, after = " ".join(words[: hits[0]]), " ".join(words[hits[-1] + 1 :])
    if len(before) > AROUND:
        before = "… " + before[-AROUND:].partition(" ")[2]
    if len(after) > AROUND:
        after = after[:AROUND].rpartition(" ")[0] + " …"
    match = " ".join(words[hits[0] : hits[-1] + 1])[: 2 * AROUND]
    return Excerpt(before and f"{before} ", match, after and f" {after}")
