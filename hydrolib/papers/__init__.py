"""Each paper's formulas, in its own frame and notation. Nothing here imports the solvers."""
