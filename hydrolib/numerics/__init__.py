"""Private tools shared by the papers and the solvers."""
