"""Quotients: a sum check that lets through twice too many words, and a 2-colouring of those."""
