"""The simulation core: a Mesa model on a SimPy clock, random streams, a ledger and a trace."""
