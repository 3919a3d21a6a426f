"""Joins the three stages, and owns what concerns the whole integral: signs, conditions, exceptional
values.
"""
