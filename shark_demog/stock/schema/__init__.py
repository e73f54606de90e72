"""Step 2: the keys of a stock file, as typed blocks."""
