"""Error measures, failures and their causes and fixes."""
