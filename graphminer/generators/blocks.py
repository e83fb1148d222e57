"""Shares out edges among nested blocks of the adjacency matrix, never more than fit."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphminer.generators.recipe import Recipe

Integers = NDArray[np.int64]

# A block's kind is a sum of these. Blocks of one level and kind are alike.
_DIAGONAL, _LAST_ROW, _LAST_COLUMN = 1, 2, 4
_KINDS = 8


class Blocks(NamedTuple):
    """Squares of side base ** level, each with its first row and column, kind and edge count."""

    level: int
    row: Integers
    column: Integers
    kind: Integers
    edges: Integers

    def one(self, index: int) -> Blocks:
        return Blocks(self.level, *(values[index : index + 1] for values in self[1:]))


class BlockTree:
    """Divides the matrix into blocks, level by level.

    For each level and kind of block, `room` counts the cells that can be an edge, and `mass` is
    the probability that a draw in the block hits one.
    """

    def __init__(self, recipe: Recipe) -> None:
        self._recipe = recipe
        self.base = len(recipe.shares)
        levels = next(level for level in range(1, 64) if self.base**level >= recipe.nodes)
        whole = (np.array([value]) for value in (0, 0, _KINDS - 1, recipe.edges))
        self.whole = Blocks(levels, *whole)
        self.room = [np.array([0 if kind & _DIAGONAL else 1 for kind in range(_KINDS)])]
        self.mass = [self.room[0].astype(np.float64)]
        # By level, each indexed by the parent's kind and the child's place.
        self._children: dict[int, tuple[Integers, Integers, NDArray[np.float64]]] = {}
        for level in range(1, levels + 1):
            self._add_level(level)

    def split(self, blocks: Blocks, random: np.random.Generator) -> Blocks:
        """Deal the edges to the children by a multinomial draw; overflow goes to siblings."""
        kinds, rooms, masses = self._children[blocks.level]
        side = self.base ** (blocks.level - 1)
        left = blocks.edges.copy()
        children = []
        for place in range(self.base**2):
            mass, rest = masses[:, place], masses[:, place:].sum(axis=1)
            chance = np.divide(mass, rest, out=np.zeros(_KINDS), where=rest > 0)
            later_room = rooms[:, place + 1 :].sum(axis=1)
            edges = random.binomial(left, chance[blocks.kind])
            edges = np.clip(edges, left - later_room[blocks.kind], rooms[blocks.kind, place])
            left -= edges
            used = np.flatnonzero(edges)
            row, column = divmod(place, self.base)
            corner = blocks.row[used] + row * side, blocks.column[used] + column * side
            children.append((*corner, kinds[blocks.kind[used], place], edges[used]))
        return Blocks(blocks.level - 1, *map(np.concatenate, zip(*children, strict=True)))

    def _add_level(self, level: int) -> None:
        last = (self._recipe.nodes - 1) // self.base ** (level - 1) % self.base
        kinds = np.zeros((_KINDS, self.base**2), np.int64)
        shares = np.zeros(kinds.shape)
        for kind, row, column in product(range(_KINDS), range(self.base), range(self.base)):
            outside = (kind & _LAST_ROW and row > last) or (kind & _LAST_COLUMN and column > last)
            mirror = kind & _DIAGONAL and self._recipe.undirected and row > column
            # The top level has one block, and the room of other kinds there could overflow.
            absent = level == self.whole.level and kind != _KINDS - 1
            if not (outside or mirror or absent):
                place = row * self.base + column
                shares[kind, place] = self._recipe.shares[row][column]
                kinds[kind, place] = kind & (
                    _DIAGONAL * (row == column)
                    + _LAST_ROW * (row == last)
                    + _LAST_COLUMN * (column == last)
                )
        rooms, masses = self.room[-1][kinds] * (shares > 0), self.mass[-1][kinds] * shares
        self._children[level] = kinds, rooms, masses
        self.room.append(rooms.sum(axis=1))
        self.mass.append(masses.sum(axis=1))
