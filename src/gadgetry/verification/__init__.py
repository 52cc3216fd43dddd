"""The ``verify`` command: all that surrounds the verifier, and need not be trusted for a claim to hold.

It finds claims in files, folders, archives, surveys and returned values, has a solver compute evidence where
none is stored, and asks outside checkers for a second opinion. Only ``gadgetry.check`` calls a claim valid.
"""
