"""How jobs run: their settings, child processes, budgets and clusters."""
