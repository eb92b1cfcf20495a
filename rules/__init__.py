DEFAULT_RULES = ("fcc",)
DEFAULT_COMPARED = ("fcc", "ised")
