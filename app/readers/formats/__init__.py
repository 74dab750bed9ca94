"""Bytes to sheets: delimited text, HTML, workbooks and the files of statistics programs."""
