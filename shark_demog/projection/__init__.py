"""Catch projections and their risk: from one run, from a ladder of runs, or from a stock file."""
