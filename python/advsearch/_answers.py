"""Asks one of the user's functions, remembers what it says, and makes sure that it says so again."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, Generic, TypeVar

from ._binary import AdvsearchError

Question = TypeVar("Question", bound=Hashable)
Answer = TypeVar("Answer")

# A long job is not left to run on answers that were never confirmed.
_FIRST_AUDIT = 4096
# How often each question is asked again, and how many calls that may take, once the dice have been rolled.
_SUSPICIOUS_REPEATS = 64
_SUSPICIOUS_CALLS = 200_000


class Failure(Exception):
    """A function raised `error` on `question`, or its answer was refused."""

    def __init__(self, function: Remembered[Any, Any], question: Hashable, error: Exception) -> None:
        self.function, self.question, self.error = function, question, error


class Remembered(Generic[Question, Answer]):
    """A function of interned values. The engines get each answer once, and an audit asks for it a second time."""

    def __init__(self) -> None:
        self.answers: dict[Question, Answer] = {}
        self._unaudited: list[Question] = []

    def ask(self, question: Question) -> Answer:
        """Calls the user's function, and checks the form of its answer."""
        raise NotImplementedError

    def show_call(self, question: Question) -> str:
        raise NotImplementedError

    def show_answer(self, answer: Answer) -> str:
        return str(answer)

    def __call__(self, question: Question) -> Answer:
        if question not in self.answers:
            self.answers[question] = self._attempt(question)
            self._unaudited.append(question)
            if len(self._unaudited) >= max(_FIRST_AUDIT, len(self.answers) // 2):
                self.audit()
        return self.answers[question]

    def audit(self, *, is_suspicious: bool = False) -> None:
        """Asks each question again, in the other order, so that an answer which depends on earlier calls shows."""
        questions, self._unaudited = self._unaudited[::-1], []
        if is_suspicious and self.answers:
            questions = list(self.answers) * max(1, min(_SUSPICIOUS_REPEATS, _SUSPICIOUS_CALLS // len(self.answers)))
        for question in questions:
            self.confirm(question)

    def confirm(self, question: Question) -> None:
        first, second = self.answers[question], self._attempt(question)
        if first != second:
            error = AdvsearchError(
                f"{self.show_call(question)} was answered in two ways: {self.show_answer(first)}, and then "
                f"{self.show_answer(second)}. It must depend on its arguments alone, leave them unchanged, and give "
                "values that compare by content. An algorithm keeps its state in `memory`, and gives chances as a dict"
            )
            raise Failure(self, question, error)

    def _attempt(self, question: Question) -> Answer:
        try:
            return self.ask(question)
        except Exception as error:
            raise Failure(self, question, error) from None
