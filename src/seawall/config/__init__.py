"""What users write, as a tree that remembers its lines, and what is found wrong or doubtful."""

from seawall.config.diagnostics import Diagnostic, called
from seawall.config.entry import Entry, changed, checksum, from_python
from seawall.config.outlines import outline
from seawall.config.problems import InputError, Place, Problem, Problems, listed, suggest
from seawall.config.yaml_files import is_file, load_yaml, parse_yaml

__all__ = [
    "Diagnostic",
    "Entry",
    "InputError",
    "Place",
    "Problem",
    "Problems",
    "called",
    "changed",
    "checksum",
    "from_python",
    "is_file",
    "listed",
    "load_yaml",
    "outline",
    "parse_yaml",
    "suggest",
]
