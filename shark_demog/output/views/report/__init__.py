"""A working paper. `paper.document` puts its parts in order."""
