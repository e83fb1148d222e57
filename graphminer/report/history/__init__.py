"""Follows the odd findings from run to run, and keeps what users have decided about them."""
