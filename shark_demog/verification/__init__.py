"""Results against the papers' values, or against a recorded baseline."""
