"""The shapes that the solvers take. The public classes are exported by ``hydrolib``."""
