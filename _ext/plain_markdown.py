"""From this book's MyST to the Markdown that any notebook viewer understands."""

import posixpath
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import paper_tags

# Each label stays in the text as a line of this form, where the notebook will begin a new cell.
LABEL = re.compile(r"^\(([\w-]+)\)=\n", re.M)

_ROLE = re.compile(r"\{([\w:-]+)\}`([^`]+)`")
_EQUATION = re.compile(r"^\$\$\n((?:(?!\$\$).*\n)*)\$\$ \(([\w-]+)\)$", re.M)
_EXERCISE = re.compile(r"^```\{exercise\} (.*)\n:label: (\S+)\n\n((?:.*\n)*?)```$", re.M)
_BOX = re.compile(r"^```\{admonition\} (.*)\n:class: (?:dropdown|note)\n\n((?:.*\n)*?)```$", re.M)
_DEFINITION = re.compile(r"^: ", re.M)
_CAPTION = re.compile(r"^Table: ", re.M)
_DIRECTIVE = re.compile(r"^[ >]*(?:(?:`{3,}|~{3,})\s*\{|:{3,}).*", re.M)
_WITHOUT_TAGS = re.compile(r"(^#+ .*|\$\$.*?\$\$|\{ref\}`[^`]*`)", re.M)
_EQUATION_PREFIX = "equation-"  # Sphinx's, which lets a section and an equation share a label
_NUMBERED = {"eq": "({})", "numref": "Fig. {}", "ref": "Exercise {}"}


@dataclass(frozen=True)
class Target:
    """A labelled place in the book. `page` is its path below `chapters`, without a suffix."""

    page: str
    label: str
    site_anchor: str
    number: str = ""
    title: str = ""


@dataclass(frozen=True)
class Work:
    """An entry of the bibliography."""

    authors: str
    year: str
    entry: str
    target: Target


@dataclass
class Converter:
    """For one page. `values` yields the text of its computed numbers, in the order of the page.

    Links lead to the other notebooks, or to the pages of `site` if that address is given.
    """

    page: str
    target: Callable[[str], Target]
    works: Mapping[str, Work]
    values: Iterator[str]
    site: str = ""

    def __call__(self, text: str) -> str:
        text = _EXERCISE.sub(self._exercise, text)
        text = _BOX.sub(r"**\1.**\n\n\2", text)
        text = _EQUATION.sub(self._equation, text)
        text = _CAPTION.sub("**Table.** ", _DEFINITION.sub("- ", text))
        text = _ROLE.sub(self._role, self._link_paper_tags(text))
        if leftover := _DIRECTIVE.search(text):
            raise ValueError(f"{self.page}: no plain form is known for {leftover[0].strip()}")
        return text.strip()

    def _exercise(self, match: re.Match[str]) -> str:
        title, label, text = match.groups()
        return f"({label})=\n### Exercise {self.target(label).number}: {title}\n\n{text}"

    def _equation(self, match: re.Match[str]) -> str:
        formula, label = match[1], _EQUATION_PREFIX + match[2]
        return f"({label})=\n$$\n{formula}\\tag{{{self.target(label).number}}}\n$$"

    def _link_paper_tags(self, text: str) -> str:
        parts = _WITHOUT_TAGS.split(text)
        for index in range(0, len(parts), 2):
            parts[index] = "".join(
                self._link(piece, self.target(label)) if label else piece
                for piece, label in paper_tags.pieces(parts[index])
            )
        return "".join(parts)

    def _role(self, match: re.Match[str]) -> str:
        role, content = match.groups()
        if role == "eval":
            return next(self.values)
        if role in ("cite:p", "cite:t"):
            return self._citation(role, content)
        if role in ("func", "meth", "class", "published"):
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
            self._link(form.format(work.authors, work.year), work.target) for work in works
        )
        return f"({links})" if role == "cite:p" else links

    def _reference(self, role: str, content: str) -> str:
        own_text = re.fullmatch(r"(.*?)\s*<(.*)>", content, re.S)
        label = own_text[2] if own_text else content
        target = self.target(_EQUATION_PREFIX + label if role == "eq" else label)
        numbered = _NUMBERED[role].format(target.number)
        text = own_text[1] if own_text else numbered if target.number else target.title
        return self._link(text, target)

    def _link(self, text: str, target: Target) -> str:
        if target.page == self.page:
            return text
        if self.site:
            return f"[{text}]({self.site}chapters/{target.page}.html#{target.site_anchor})"
        path = posixpath.relpath(f"/{target.page}", posixpath.dirname(f"/{self.page}"))
        return f"[{text}]({path}.ipynb#cell-id={target.label})"
