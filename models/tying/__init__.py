"""Whether to display a complement beside its primary item (Maddah, 2005, chapter 5)."""
