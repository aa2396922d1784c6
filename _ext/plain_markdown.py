"""From this book's MyST to the Markdown that any notebook viewer understands."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

_ROLE = re.compile(r"\{([a-z:]+)\}`([^`]+)`")
_EQUATION = re.compile(r"^\$\$ \(([\w-]+)\)$", re.M)
_TARGET = re.compile(r"^\(([\w-]+)\)=\n", re.M)
_EXERCISE = re.compile(r"^```\{exercise\} (.*)\n:label: (\S+)\n\n((?:.*\n)*?)```$", re.M)
_DEFINITION = re.compile(r"^: ", re.M)


@dataclass(frozen=True)
class Target:
    page: str
    number: str = ""
    title: str = ""


@dataclass
class Converter:
    """For one page. `values` yields the text of its computed numbers, in the order of the page."""

    page: str
    target: Callable[[str], Target]
    values: Iterator[str]

    def __call__(self, text: str) -> str:
        text = _EXERCISE.sub(self._exercise, _TARGET.sub("", text))
        text = _EQUATION.sub(
            lambda match: rf"\tag{{{self.target(match[1]).number}}}" + "\n$$", text
        )
        text = _ROLE.sub(self._role, _DEFINITION.sub("- ", text))
        if leftover := re.search(r"^```\{.*", text, re.M):
            raise ValueError(f"{self.page}: no plain form is known for {leftover[0]}")
        return text.strip()

    def _exercise(self, match: re.Match[str]) -> str:
        return f"### Exercise {self.target(match[2]).number}: {match[1]}\n\n{match[3]}"

    def _role(self, match: re.Match[str]) -> str:
        role, content = match.groups()
        if role == "eval":
            return next(self.values)
        if role == "cite:p":  # a key is the author and the year
            return f"({content[:-4].capitalize()}, {content[-4:]})"
        own_text = re.fullmatch(r"(.*?)\s*<(.*)>", content, re.S)
        target = self.target(own_text[2] if own_text else content)
        numbered = {"eq": "({})", "numref": "Fig. {}", "ref": "Exercise {}"}[role].format(
            target.number
        )
        text = own_text[1] if own_text else numbered if target.number else target.title
        return text if target.page in (self.page, "") else f"[{text}]({target.page}.ipynb)"
