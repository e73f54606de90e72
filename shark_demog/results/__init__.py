"""What every result shares: its provenance, its names, and the notes on its conventions."""
