"""The search for schemes: class -> graph of steps -> cycle of least mean -> scheme."""
