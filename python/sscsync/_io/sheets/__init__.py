"""Cells in and out of CSV, TSV and workbooks, whatever they stand for."""
