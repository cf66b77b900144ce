"""People's files to labelled series, tables, matrices and line lists.

A file passes through stages: from bytes to a `Grid` of cells (`formats`, `cells`); to a `Frame` of
columns, and a `DatedTable` in which they have roles (`layouts`); to the result (`intervals`,
`tables`). Other data can regroup it (`deriving`). `inspection` serves files that no study names.
"""

from seawall.data.ages import Band, parse_bands
from seawall.data.deriving import check_links, derive, matrix_warnings
from seawall.data.files import Dataset, Files
from seawall.data.formats.download import Progress
from seawall.data.inspection.choosing import Found, find_population, find_series
from seawall.data.inspection.listing import list_file
from seawall.data.inspection.request import FileRequest
from seawall.data.line_list import LineList
from seawall.data.parsing import parse_source
from seawall.data.reciprocity import check_reciprocity
from seawall.data.regrouping import regroup
from seawall.data.series import Series
from seawall.data.source import Source
from seawall.data.tables import Matrix, Table

__all__ = [
    "Band",
    "Dataset",
    "FileRequest",
    "Files",
    "Found",
    "LineList",
    "Matrix",
    "Progress",
    "Series",
    "Source",
    "Table",
    "check_links",
    "check_reciprocity",
    "derive",
    "find_population",
    "find_series",
    "list_file",
    "matrix_warnings",
    "parse_bands",
    "parse_source",
    "regroup",
]
