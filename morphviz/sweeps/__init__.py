"""Every value of one or two parameters, on a recording or on many: what a map shows."""
