"""A report as text, spreadsheets and images."""
