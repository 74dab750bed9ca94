"""The report of each design, under the same name as in `stats.designs`."""
