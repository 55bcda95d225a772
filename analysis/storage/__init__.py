"""Results folders: saving work as it goes, and opening it again."""
