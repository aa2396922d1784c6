"""Direct numerical solutions of the papers' problems. Nothing here imports the papers."""
