"""Draws: how they are made, run and summarised. `runner.run_draws` is the one way in."""
