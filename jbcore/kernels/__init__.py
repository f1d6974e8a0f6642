"""Compiled code that `core` and `simulation` build on. It imports nothing else of jbcore.

Every module here loads Numba, except `streams`. Import them only where they are about to run.
"""
