"""From this book's MyST to the Markdown that any notebook viewer understands."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

_ROLE = re.compile(r"\{([\w:-]+)\}`([^`]+)`")
_EQUATION = re.compile(r"^\$\$ \(([\w-]+)\)$", re.M)
_TARGET = re.compile(r"^\(([\w-]+)\)=\n", re.M)
_EXERCISE = re.compile(r"^```\{exercise\} (.*)\n:label: (\S+)\n\n((?:.*\n)*?)```$", re.M)
_FOLD = re.compile(r"^```\{admonition\} (.*)\n:class: dropdown\n\n((?:.*\n)*?)```$", re.M)
_DEFINITION = re.compile(r"^: ", re.M)
_DIRECTIVE = re.compile(r"^[ >]*(?:(?:`{3,}|~{3,})\s*\{|:{3,}).*", re.M)
_NUMBERED = {"eq": "({})", "numref": "Fig. {}", "ref": "Exercise {}"}


@dataclass(frozen=True)
class Target:
    page: str
    number: str = ""
    title: str = ""


@dataclass(frozen=True)
class Work:
    """An entry of the bibliography."""

    authors: str
    year: str
    entry: str


@dataclass
class Converter:
    """For one page. `values` yields the text of its computed numbers, in the order of the page."""

    page: str
    target: Callable[[str], Target]
    works: Mapping[str, Work]
    values: Iterator[str]

    def __call__(self, text: str) -> str:
        text = _EXERCISE.sub(self._exercise, _TARGET.sub("", text))
        text = _FOLD.sub(r"**\1.** \2", text)
        text = _EQUATION.sub(
            lambda match: rf"\tag{{{self.target(match[1]).number}}}" + "\n$$", text
        )
        text = _ROLE.sub(self._role, _DEFINITION.sub("- ", text))
        if leftover := _DIRECTIVE.search(text):
            raise ValueError(f"{self.page}: no plain form is known for {leftover[0].strip()}")
        return text.strip()

    def _exercise(self, match: re.Match[str]) -> str:
        return f"### Exercise {self.target(match[2]).number}: {match[1]}\n\n{match[3]}"

    def _role(self, match: re.Match[str]) -> str:
        role, content = match.groups()
        if role == "eval":
            return next(self.values)
        if role in ("cite:p", "cite:t"):
            return self._citation(role, content)
        if role in ("func", "meth", "class"):
            return f"`{content.rpartition('.')[2] if content.startswith('~') else content}`"
        if role in _NUMBERED:
            return self._reference(role, content)
        raise ValueError(f"{self.page}: no plain form is known for the role {match[0]}")

    def _citation(self, role: str, keys: str) -> str:
        try:
            works = [self.works[key.strip()] for key in keys.split(",")]
        except KeyError as key:
            raise ValueError(f"{self.page}: the bibliography has no entry {key}") from None
        form = "{}, {}" if role == "cite:p" else "{} ({})"
        links = "; ".join(
            self._link(form.format(work.authors, work.year), "bibliography") for work in works
        )
        return f"({links})" if role == "cite:p" else links

    def _reference(self, role: str, content: str) -> str:
        own_text = re.fullmatch(r"(.*?)\s*<(.*)>", content, re.S)
        target = self.target(own_text[2] if own_text else content)
        numbered = _NUMBERED[role].format(target.number)
        text = own_text[1] if own_text else numbered if target.number else target.title
        return self._link(text, target.page)

    def _link(self, text: str, page: str) -> str:
        return text if page == self.page else f"[{text}]({page}.ipynb)"
