"""Step 1: from text to mappings, lists and numbers, with scenarios and --set laid over them."""
