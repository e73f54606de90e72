"""M and rmax for a table of species."""
