"""What is public stays working, so any change to it must show in public_interface.txt.

To record an addition: python tests/test_public_interface.py > tests/public_interface.txt
"""

import dataclasses
import importlib
import inspect
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def public_modules():
    for path in sorted((ROOT / "hydrolib").rglob("*.py")):
        parts = [
            part for part in path.relative_to(ROOT).with_suffix("").parts if part != "__init__"
        ]
        if not any(part.startswith("_") for part in parts):
            yield importlib.import_module(".".join(parts))


def arguments(function):
    signature = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    return str(signature.replace(parameters=bare, return_annotation=signature.empty))


def describe(name, thing):
    if not inspect.isclass(thing):
        yield name + (arguments(thing) if callable(thing) else "")
        return
    # The book hides the constructors that only the package calls.
    built_by_users = thing.__name__ in ("Entry", "HalfSpace", "Kochin")
    yield name + (arguments(thing) if built_by_users else "")
    fields = [f.name for f in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
    for member in sorted(
        {
            *fields,
            *(n for c in thing.__mro__ if c.__module__.startswith("hydrolib") for n in vars(c)),
        }
    ):
        if not member.startswith("_"):
            yield from describe(f"{name}.{member}", getattr(thing, member, None))


def interface():
    return [
        line
        for module in public_modules()
        for name in getattr(module, "__all__", [])
        for line in describe(f"{module.__name__}.{name}", getattr(module, name))
    ]


def test_the_interface_is_the_recorded_one():
    assert interface() == (ROOT / "tests/public_interface.txt").read_text("utf-8").splitlines()


def test_the_book_documents_every_public_name():
    listed = re.findall(r"auto\w+:: ([\w.]+)", (ROOT / "chapters/api.md").read_text("utf-8"))
    for module in public_modules():
        for name in getattr(module, "__all__", []):
            assert {module.__name__, f"{module.__name__}.{name}"} & set(listed), name


if __name__ == "__main__":
    print(*interface(), sep="\n")
