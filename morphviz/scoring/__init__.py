"""Error measures, failures and their causes, fixes and sweeps."""
