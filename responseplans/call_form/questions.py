"""Facts as form fields: `fact.CODE` holds the answer."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.http import QueryDict

from departments.problems import Problem, Refused
from responseplans.resolver import Schedule
from responseplans.resolver.language import Fact, FactValue
from responseplans.resolver.wording import fact_value


@dataclass(frozen=True)
class Question:
    fact: Fact
    value: str
    """What holds now, whether answered or not."""
    answered: bool
    typed: str
    error: str


def read_answers(
    schedule: Schedule, params: QueryDict
) -> tuple[dict[str, FactValue], list[Problem]]:
    """A yes or no still as it was shown (`shown.CODE`) is no answer, so a zone can set it."""
    answers: dict[str, FactValue] = {}
    problems: list[Problem] = []
    for fact in schedule.facts:
        typed = params.get(f"fact.{fact.code}", "").strip()
        if typed and typed != params.get(f"shown.{fact.code}"):
            try:
                answers[fact.code] = fact.accept(_typed_value(fact, typed), f"facts.{fact.code}")
            except Refused as refusal:
                problems += refusal.problems
    return answers, problems


def _typed_value(fact: Fact, typed: str) -> FactValue:
    if fact.kind == "yes_no":
        return {"yes": True, "no": False}.get(typed, typed)
    if fact.kind == "number":
        try:
            number = float(typed)
        except ValueError:
            return typed
        return int(number) if number.is_integer() else number
    return typed


def ask(
    facts: list[Fact],
    current: Mapping[str, FactValue],
    answers: Mapping[str, FactValue],
    problems: list[Problem],
    params: QueryDict,
) -> list[Question]:
    errors = {problem.field: problem.message for problem in problems}
    return [
        Question(
            fact,
            fact_value(current[fact.code]) if fact.code in current else "",
            fact.code in answers,
            params.get(f"fact.{fact.code}", ""),
            errors.get(f"facts.{fact.code}", ""),
        )
        for fact in facts
    ]
