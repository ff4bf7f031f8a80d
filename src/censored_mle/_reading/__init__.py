"""Reading samples from the files that people keep.

``source`` checks and decodes bytes. ``delimited``, ``workbook`` and ``frame`` turn a source into
rows of text, and ``header`` and ``table`` find the table in them. ``columns`` gives each column
its role, using ``clues`` and ``names``. ``numbers`` and ``status`` read the cells, ``layouts``
makes bounds of them, and ``reader`` runs the whole.
"""

from .options import Options
from .reader import Reading, read_groups, read_sample

__all__ = ["Options", "Reading", "read_groups", "read_sample"]
