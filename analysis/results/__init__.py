"""What the results of all verbs share, and how a verb saves one."""
