"""What is public is a promise, so none of it may come about unnoticed."""

import re
from pathlib import Path

import pytest

import graphminer
from graphminer.analyses import declared

DOCS = (Path(__file__).parents[2] / "docs" / "library.md").read_text(encoding="utf-8")
# The methods of the analyses are documented with their commands.
DOCUMENTED = {*re.findall(r"`(\w+)", DOCS), *(name.replace("-", "_") for name in declared())}


@pytest.mark.parametrize("name", graphminer.__all__)
def test_each_public_name_and_member_is_documented(name):
    members = {*vars(getattr(graphminer, name)), name}
    assert {member for member in members if not member.startswith("_")} <= DOCUMENTED
