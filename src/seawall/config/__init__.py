"""What users write, as a tree that remembers its lines, and what is found wrong or doubtful."""

from seawall.config.diagnostics import Diagnostic, called
from seawall.config.entry import Entry, from_python
from seawall.config.frozen import Frozen, FrozenDict
from seawall.config.outlines import outline
from seawall.config.problems import InputError, Place, Problem, Problems, listed, suggest
from seawall.config.yaml_files import is_file, load_yaml, parse_yaml

__all__ = [
    "Diagnostic",
    "Entry",
    "Frozen",
    "FrozenDict",
    "InputError",
    "Place",
    "Problem",
    "Problems",
    "called",
    "from_python",
    "is_file",
    "listed",
    "load_yaml",
    "outline",
    "parse_yaml",
    "suggest",
]
