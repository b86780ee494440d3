"""Our detectors use nothing of the plug-in interface that its page leaves out.

An import contract keeps them to `morphviz.plugin`. These tests cover what imports do not show.
"""

import ast
import inspect
import re
from enum import EnumType
from importlib import import_module
from pathlib import Path

from morphviz import plugin
from morphviz.detectors import DETECTORS
from morphviz.detectors.declare import Stage
from morphviz.detectors.declare.part import Part
from morphviz.detectors.declare.probe import Run
from morphviz.detectors.registry import OURS

ROOT = Path(__file__).parents[2]
PAGE = re.sub(r"```.*?```", "", (ROOT / "docs" / "plugin.md").read_text("utf-8"), flags=re.S)
CODE_SPANS = re.findall(r"`([^`]+)`", PAGE)
DOCUMENTED = set(re.findall(r"\w+", " ".join(CODE_SPANS)))
OFFERED = [*(getattr(plugin, name) for name in plugin.__all__), Part, Stage, Run]


def names_in_our_detectors(kind, field):
    sources = (path.read_text("utf-8") for path in (ROOT / "morphviz" / "methods").rglob("*.py"))
    nodes = (node for source in sources for node in ast.walk(ast.parse(source)))
    return {getattr(node, field) for node in nodes if isinstance(node, kind)}


def members(kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("morphviz")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    return names - {"_fields", "_replace"}  # which every named tuple has


def test_every_name_of_the_interface_is_documented():
    assert set(plugin.__all__) - DOCUMENTED == set()


def test_every_member_that_ours_use_is_documented():
    offered = set().union(*(members(each) for each in OFFERED if inspect.isclass(each)))
    assert names_in_our_detectors(ast.Attribute, "attr") & offered - DOCUMENTED == set()


def test_every_keyword_that_ours_pass_is_documented():
    called = [each for each in OFFERED if callable(each) and not isinstance(each, EnumType)]
    offered = {name for each in called for name in inspect.signature(each).parameters}
    assert names_in_our_detectors(ast.keyword, "arg") & offered - DOCUMENTED == set()


def test_the_registry_gives_each_detector_as_its_module_declares_it():
    for name, module in OURS.items():
        assert DETECTORS[name] is import_module(module).DETECTOR
