"""The content of a working paper, gathered from the analyses."""
