"""The rules that let a reader change a page's parameters and run the whole of it."""

import ast
import builtins
import dis
import re
from dataclasses import dataclass
from functools import cached_property
from types import CodeType

import jupytext


@dataclass
class Cell:
    kind: str  # parameters, visible, folded, build (tagged remove-cell) or solution
    source: str
    exercise: str = ""

    def __str__(self):
        return f"the {self.kind} cell that begins {self.source.splitlines()[0][:50]!r}"

    @cached_property
    def tree(self):
        return ast.parse(self.source)

    @cached_property
    def imports(self):
        statements = [node for node in self.tree.body if isinstance(node, IMPORTS)]
        return {alias.asname or alias.name for node in statements for alias in node.names}

    @cached_property
    def assigns(self):
        return set(top_level_assignments(self.tree))

    @cached_property
    def needs(self):
        """The names that it takes from other cells."""
        reads = set(global_reads(compile(self.source, "cell", "exec")))
        return reads - self.assigns - self.imports - set(dir(builtins))


IMPORTS = ast.Import | ast.ImportFrom
OWN_SCOPE = ast.Lambda | ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


def top_level_assignments(node):
    if isinstance(node, ast.ExceptHandler) and node.name:
        yield node.name
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        yield node.name
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store) and node.id != "_":
        yield node.id
    elif not isinstance(node, OWN_SCOPE):
        for child in ast.iter_child_nodes(node):
            yield from top_level_assignments(child)


def global_reads(code):
    for instruction in dis.get_instructions(code):
        if instruction.opname in ("LOAD_NAME", "LOAD_GLOBAL"):
            yield instruction.argval
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from global_reads(constant)


def code_cells(page):
    cells, exercise = [], ""
    kinds = {"remove-cell": "build", "parameters": "parameters", "hide-input": "folded"}
    for cell in jupytext.reads(page, "md:myst").cells:
        if cell.cell_type == "markdown":
            for label in re.findall(r"\{solution-(?:start|end)\} ?(\S*)", cell.source):
                exercise = label
            continue
        tags = cell.metadata.get("tags", [])
        kind = next((kind for tag, kind in kinds.items() if tag in tags), "visible")
        kind = "solution" if exercise and kind != "build" else kind
        cells.append(Cell(kind, cell.source, exercise))
    return cells


def is_named_literal(statement):
    if not isinstance(statement, ast.Assign) or not isinstance(statement.targets[0], ast.Name):
        return False
    try:
        ast.literal_eval(statement.value)
    except ValueError:
        return False
    return True


def parameter_faults(cells):
    for cell in (cell for cell in cells if cell.kind == "parameters"):
        if not all(map(is_named_literal, cell.tree.body)):
            yield f"{cell} holds more than lines of the form name = literal"
        for name in sorted(cell.assigns):
            others = [other for other in cells if other is not cell]
            for other in (other for other in others if name in other.assigns):
                yield f"the parameter {name} is assigned again in {other}"
            if not any(name in other.needs for other in others if other.kind != "build"):
                yield f"the parameter {name} is never used"


def assertion_faults(cells):
    for cell in cells:
        has_assertion = any(isinstance(node, ast.Assert) for node in ast.walk(cell.tree))
        if has_assertion and cell.kind != "build":
            yield f"{cell} has an assertion, which belongs in a remove-cell"


def overwriting_faults(cells):
    main_text = [cell for cell in cells if cell.kind in ("visible", "parameters")]
    readers_names = {name for cell in main_text for name in cell.assigns | cell.imports}
    for cell in cells:
        if cell not in main_text and (taken := cell.assigns & readers_names):
            yield f"{cell} overwrites {sorted(taken)}, which the main text defines"


def dependence_faults(cells):
    source_of, previous = {}, None  # the cell that last defined each name; the last cell seen
    for cell in cells:
        for name in sorted(cell.needs & source_of.keys()):
            source = source_of[name]
            if source.kind == "build" and cell.kind != "build":
                yield f"{cell} takes {name} from {source}, which readers do not get"
            elif source.kind == "solution" and source.exercise != cell.exercise:
                if cell.kind != "build":
                    yield f"{cell} takes {name} from another exercise's solution"
            elif source.kind == "folded" and cell.kind in ("visible", "solution"):
                if source is not previous:
                    yield f"{cell} takes {name} from {source}, far above"
            elif source.kind == "parameters" and cell.kind == "solution":
                yield f"{cell} depends on the parameter {name}"
        source_of |= dict.fromkeys(cell.assigns | (cell.imports - source_of.keys()), cell)
        previous = previous if cell.kind == "build" else cell


def faults(page):
    cells = code_cells(page)
    rules = parameter_faults, assertion_faults, overwriting_faults, dependence_faults
    return [fault for rule in rules for fault in rule(cells)]
