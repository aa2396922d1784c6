"""Markdown tables, and the figures in their cells."""

from measuring import Run


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def milliseconds(run: Run) -> str:
    return f"{1e3 * run.seconds:,.{1 if run.seconds < 0.01 else 0}f}"


def megabytes(run: Run) -> str:
    return f"{run.megabytes:.0f}"


def ratio(run: Run, base: Run) -> str:
    value = run.seconds / base.seconds
    return f"{value:.0f}" if value >= 10 else f"{value:.2g}"


def costs(run: Run, base: Run) -> tuple[str, str, str]:
    """The cells under "Time (ms)", "MB" and "Ratio"."""
    return milliseconds(run), megabytes(run), ratio(run, base)
