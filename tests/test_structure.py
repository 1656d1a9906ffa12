"""What docs/architecture.md says of the code's shape."""

import re
from collections import defaultdict
from graphlib import TopologicalSorter

import pytest

from harness import ROOT


def sources(crate):
    """The code of each file, without its comments and its tests."""
    for path in (ROOT / crate).rglob("*.rs"):
        place = path.relative_to(ROOT / crate)
        if not re.search("tests|benchmarks", str(place)):
            yield place, re.sub("//.*", "", path.read_text().split("#[cfg(test)]\nmod tests {")[0])


def modules_named(code):
    yield from re.findall(r"crate::(\w+)", code)
    for group in re.findall(r"crate::\{([^;]*)\};", code):
        while "{" in group:
            group = re.sub(r"\{[^{}]*\}", "", group)
        yield from re.findall(r"(?:^|,)\s*(\w+)", group)


@pytest.mark.parametrize("crate", ["model/src", "solver/src", "src"])
def test_no_modules_import_each_other_in_a_circle(crate):
    imports = defaultdict(set)
    for place, code in sources(crate):
        module = place.parts[0].removesuffix(".rs")
        imports[module] |= set(modules_named(code)) - {module}
    assert len(list(TopologicalSorter(imports).static_order())) > 10


def test_the_searches_know_the_rules_of_stages_from_the_table_alone():
    rules = r"\b(min_strip|max_strip|max_strip_count|min_waste|stage_trim|head_cuts|single_last_cut)\b"
    assert [str(place) for place, code in sources("solver/src") if re.search(rules, code)] == []
