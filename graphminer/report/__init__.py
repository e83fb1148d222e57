"""Turns result tables into CSV files, plots, findings and pages. It names no analysis."""
