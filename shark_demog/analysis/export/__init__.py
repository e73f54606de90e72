"""The numbers that assessment models take, each on that model's own scale."""
