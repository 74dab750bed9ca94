"""What every reader hands on: a request, with the place of each of its cells."""
