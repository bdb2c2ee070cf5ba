"""The census of symmetries: every case, each refuted or left open, as one checkable theorem."""
