"""Reading users' files: scenario documents, tables and sales."""
