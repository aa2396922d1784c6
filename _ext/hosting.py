"""The addresses of a book that is published from a GitHub repository."""

import os
import re
from dataclasses import dataclass

BRANCH = "notebooks"  # Colab and Binder open only what is in a repository


@dataclass(frozen=True)
class Repository:
    owner: str
    name: str

    @property
    def site(self) -> str:
        host = f"{self.owner.lower()}.github.io"
        return f"https://{host}/" + ("" if self.name.lower() == host else f"{self.name}/")

    def file(self, path: str) -> str:
        return f"https://raw.githubusercontent.com/{self.owner}/{self.name}/{BRANCH}/{path}"

    def colab(self, path: str) -> str:
        repository = f"github/{self.owner}/{self.name}"
        return f"https://colab.research.google.com/{repository}/blob/{BRANCH}/{path}"

    def binder(self, path: str) -> str:
        repository = f"gh/{self.owner}/{self.name}"
        return f"https://mybinder.org/v2/{repository}/{BRANCH}?urlpath=lab/tree/{path}"


def repository() -> Repository | None:
    """The one that GitHub's workflow names, if it is building the book."""
    address = os.environ.get("GITHUB_REPOSITORY", "")
    if not address:
        return None
    if not (parts := re.fullmatch(r"([\w.-]+)/([\w.-]+)", address, re.ASCII)):
        raise ValueError(f"GITHUB_REPOSITORY must have the form owner/name, got {address!r}")
    return Repository(*parts.groups())
