"""A Sphinx extension that loads a page once, and not once for each reference to its figures."""

from functools import cache
from typing import Any

from sphinx.application import Sphinx
from sphinx.domains.std import StandardDomain
from sphinx.environment import BuildEnvironment


class _RememberingEnvironment:
    """Safe only for looking things up: whoever else asks for a page goes on to change it."""

    def __init__(self, env: BuildEnvironment) -> None:
        self._env, self.get_doctree = env, cache(env.get_doctree)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._env, name)


_remembering = cache(_RememberingEnvironment)


class _QuickDomain(StandardDomain):
    def resolve_xref(self, env: Any, *arguments: Any, **options: Any) -> Any:
        return super().resolve_xref(_remembering(env), *arguments, **options)  # type: ignore[arg-type]


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_domain(_QuickDomain, override=True)
    return {"parallel_read_safe": True}
