"""Long work as independent tasks, and the cores or cluster that run them."""
