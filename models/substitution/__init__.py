"""Two products whose buyers switch at a stock-out (Surti, 2009, chapter 4)."""
