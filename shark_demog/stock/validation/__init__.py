"""Step 3: whether the blocks describe a possible animal, and a likely one."""
