"""What is public is a promise, so none of it may come about unnoticed."""

import re
from pathlib import Path

import pytest

import graphminer
from graphminer.analyses import declared

DOCS = (Path(__file__).parents[2] / "docs" / "library.md").read_text(encoding="utf-8")
# The methods of the analyses are documented on their own pages.
METHODS = {name.replace("-", "_") for name in declared()}


@pytest.mark.parametrize("name", graphminer.__all__)
def test_each_public_name_and_member_is_documented_in_one_section(name):
    public = getattr(graphminer, name)
    members = {member for member in [*vars(public), name] if not member.startswith("_")} - METHODS
    sections = [set(re.findall(r"`(\w+)", section)) for section in DOCS.split("\n## ")[1:]]
    assert min((members - words for words in sections if name in words), key=len) == set()
