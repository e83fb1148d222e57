"""`Graph` has a method for each analysis. `make generate` writes this file."""

# mypy: disable-error-code="empty-body"

import os
from collections.abc import Callable
from functools import wraps
from typing import Any, Literal, TypeVar, cast

from graphminer.api.results import Result
from graphminer.core.clock import Span
from graphminer.core.settings import Data, Label, Names, Nodes, Pairs

_Method = TypeVar("_Method", bound=Callable[..., Result])


def _analysis(method: _Method) -> _Method:
    """Give a method its body. A wrong keyword is then a `UsageError` that names the nearest."""

    @wraps(method)
    def run(self: "AnalysisMethods", **settings: Any) -> Result:
        return self._run(method.__name__, settings)

    return cast(_Method, run)


class AnalysisMethods:
    def _run(self, analysis: str, settings: dict[str, Any]) -> Result:
        raise NotImplementedError

    @_analysis
    def degree(self, *, weighted: bool = False) -> Result:
        """Count each node's links, in, out and in all.

        Self-loops and repeats do not count. In a directed graph, degree = in + out; in an
        undirected one, all three are equal.

        Args:
            weighted: Add the weight of the edges in, out and in all.
        """

    @_analysis
    def pagerank(
        self,
        *,
        damping: float = 0.85,
        tolerance: float = 1e-06,
        max_iterations: int = 2000,
        iterations: int | None = None,
        reverse: bool = False,
    ) -> Result:
        """Rank nodes by the time that a random walker spends on them.

        The walker follows edges in proportion to their weight. With the chance 1 − damping, and
        from a node with no way out, it jumps to any node. The ranks sum to 1.

        Args:
            damping: The chance of following an edge rather than jumping.
            tolerance: The greatest L1 distance from the true ranks.
            max_iterations: Give up after this many steps.
            iterations: Run exactly this many plain power steps from the uniform vector.
            reverse: Go against the edges' directions.
        """

    @_analysis
    def components(self, *, strong: bool = False) -> Result:
        """Find the connected components.

        Edges count in both directions, unless strong=True is given. A component is named by its
        smallest label.

        Args:
            strong: Follow directions: within a strong component, every node can reach every other.
        """

    @_analysis
    def radius(self, *, exact: bool = False, max_hops: int = 2000, seed: int = 1) -> Result:
        """Measure each node's radius, and the effective diameter.

        A node's radius is the least number of hops within which it reaches 90% of its component.
        The effective diameter is the same for all pairs, interpolated. Above 1,000 nodes both are
        estimated, usually to 5%, unless exact=True is given.

        Args:
            exact: Count exactly, in time that grows with nodes times edges.
            max_hops: Give up after this many hops.
            seed: The seed of the bitstrings, or of the sample.
        """

    @_analysis
    def eigen(
        self,
        *,
        count: int = 6,
        matrix: Literal["adjacency", "laplacian"] = "adjacency",
        weighted: bool = False,
        qr: Literal["lapack", "sql"] = "lapack",
        tolerance: float = 1e-06,
        max_iterations: int = 500,
        seed: int = 1,
    ) -> Result:
        """Find the eigenvalues of largest magnitude, and their vectors.

        The matrix is the 0/1 adjacency matrix of the undirected form. Repeated eigenvalues are
        listed as often as they occur. Each vector has length 1, and its largest entry is positive.
        With matrix='laplacian', v2 is the Fiedler vector, whose signs cut the graph in two.

        Args:
            count: How many eigenvalues to find.
            matrix: The adjacency matrix's largest eigenvalues, or the normalised Laplacian's
                smallest.
            weighted: Use the edges' weights, and self-loops.
            qr: Where the small tridiagonal matrix is solved: in LAPACK, or in the database.
            tolerance: The greatest residual, as a share of the top eigenvalue.
            max_iterations: Give up after this many Lanczos steps in one run.
            seed: The seed of the starting vectors.
        """

    @_analysis
    def belief(
        self,
        *,
        priors: str | os.PathLike[str] | Data | None = None,
        classes: bool | None = None,
        center_priors: bool = False,
        homophily: float | None = None,
        tolerance: float = 1e-06,
        max_iterations: int = 1000,
    ) -> Result:
        """Spread prior beliefs about some nodes to all the others.

        Priors are centred on 0, such as 0.1 for honest and -0.1 for fraudulent; unlisted nodes have
        0. A belief's sign is the node's likely side. If the priors are names of classes, each node
        gets its likeliest class.

        Args:
            priors: A file of node and belief, or of node and class.
            classes: Whether the priors name classes. By default, words and whole-number codes do.
            center_priors: Subtract the priors' mean, so that both sides, or all classes, weigh the
                same.
            homophily: How alike linked nodes are; negative if they differ. By default, just inside
                the bound for convergence.
            tolerance: The greatest error, relative to the beliefs.
            max_iterations: Give up after this many steps.
        """

    @_analysis
    def triangles(
        self,
        *,
        method: Literal["exact", "spectral"] = "exact",
        eigenvalues: int = 6,
        list: bool = False,
        max_rows: int = 50000000,
    ) -> Result:
        """Count triangles, in all and at each node, and the clustering.

        A node's clustering is the share of its pairs of neighbours that are linked, and 0 below two
        neighbours. Transitivity is that share over all nodes' pairs together.

        Args:
            method: Count exactly, or only estimate from the leading eigenvalues.
            eigenvalues: How many eigenvalues the spectral method uses.
            list: List each triangle once.
            max_rows: Refuse to store a list that is longer than this.
        """

    @_analysis
    def kcore(self, *, k: int = 5) -> Result:
        """Find each node's core number, and the components of one k-core.

        The k-core is what remains when nodes with fewer than k neighbours are removed, again and
        again. A node's core number is the largest k whose core holds it.

        Args:
            k: The core whose components are listed.
        """

    @_analysis
    def anomalies(
        self,
        *,
        eigenvalue: bool = False,
        threshold: float | None = None,
        max_iterations: int = 5000,
        patterns: bool = True,
        detectors: Names | None = None,
        thresholds: Pairs | None = None,
    ) -> Result:
        """Find odd neighbourhoods (OddBall), and patterns such as rings and flows of money.

        A near-clique has far more links among its neighbours than is usual in this graph, and a
        near-star far fewer. A heavy vicinity has far more weight than its links suggest. In a
        dominant pair, one link holds most of that weight.

        In a ring, large and similar weights go round a cycle. In a burst, a node gains many
        partners at once. A dense block is two sets with far more links than their degrees explain.
        Light edges are amounts far below all others. In a flow, money is passed on soon after it
        arrives. In a wake-up, a node that was long silent pays out far more than it ever did.

        Args:
            eigenvalue: Add each egonet's eigenvalue, which finds dominant pairs. Slower.
            threshold: Give kinds from this score up, and rank by score, in place of surprise.
            max_iterations: Give up on egonets' eigenvalues after this many steps.
            patterns: Look for patterns, such as rings, bursts and flows.
            detectors: Look only for these patterns, such as ring,burst.
            thresholds: Change the detectors' thresholds, each by a key such as ring.max_length.
        """

    @_analysis
    def rwr(
        self,
        *,
        sources: Nodes | None = None,
        seeds: str | os.PathLike[str] | Data | None = None,
        damping: float = 0.85,
        tolerance: float = 1e-06,
        max_iterations: int = 2000,
        reverse: bool = False,
    ) -> Result:
        """Rank nodes by how close they are to some given nodes.

        This is PageRank whose walker, when it jumps or meets a dead end, goes back to one of those
        nodes. The scores sum to 1.

        Args:
            sources: The node or nodes to start from.
            seeds: Instead of `sources`, a file of nodes and their weights.
            damping: The chance of following an edge rather than restarting.
            tolerance: The greatest L1 distance from the true scores.
            max_iterations: Give up after this many steps.
            reverse: Go against the edges' directions.
        """

    @_analysis
    def similar(
        self,
        *,
        sources: Nodes | None = None,
        all: bool = False,
        per_node: int | None = None,
        max_group: int | None = None,
    ) -> Result:
        """Find the nodes that share neighbours with some given nodes, or with each node.

        Directions and weights do not count. Jaccard is the share of two nodes' neighbours that they
        have in common. Adamic-Adar counts the common ones, and a rare one for more. In a graph of
        people and products, the nodes like a product are those that the same people bought.

        Args:
            sources: The node or nodes to start from.
            all: Start from every node.
            per_node: Keep each start node's best N. By default all, but 10 from every node.
            max_group: Count no node as a neighbour if it has more neighbours than this.
        """

    @_analysis
    def hits(self, *, tolerance: float = 1e-06, max_iterations: int = 2000) -> Result:
        """Score nodes as hubs and as authorities.

        A good hub links to good authorities, and a good authority is linked from good hubs. They
        are the leading singular vectors of the weighted adjacency matrix, and each sums to 1.

        Args:
            tolerance: The greatest L1 distance from the true scores.
            max_iterations: Give up after this many steps.
        """

    @_analysis
    def betweenness(self, *, exact: bool = False, samples: int = 256, seed: int = 1) -> Result:
        """Rank nodes by the shortest paths that pass through them.

        Each pair of other nodes gives a node the share of their shortest paths that it is on. Paths
        are counted in hops, along the edges' directions. Above 2,000 nodes it is estimated, unless
        exact=True is given.

        Args:
            exact: Count exactly, in time that grows with nodes times edges.
            samples: Above 2,000 nodes, estimate from this many.
            seed: The seed of the sample.
        """

    @_analysis
    def closeness(self, *, exact: bool = False, samples: int = 256, seed: int = 1) -> Result:
        """Rank nodes by how few hops they are from the others.

        Paths follow the edges' directions. Closeness is the number of nodes reached, over the sum
        of their distances. Harmonic centrality is the mean of 1 / distance to all other nodes, so
        it also suits a graph that is not connected. Above 2,000 nodes both are estimated, unless
        exact=True is given.

        Args:
            exact: Count exactly, in time that grows with nodes times edges.
            samples: Above 2,000 nodes, estimate from this many.
            seed: The seed of the sample.
        """

    @_analysis
    def distances(
        self, *, sources: Nodes | None = None, hops: bool = False, reverse: bool = False
    ) -> Result:
        """Measure the shortest path from a node to every other.

        Paths follow the edges' directions, and an edge's length is the least on its lines: their
        length, or else their weight. From several nodes, the nearest counts. A node that cannot be
        reached has no distance.

        Args:
            sources: The node or nodes to start from.
            hops: Count edges, whatever their lengths.
            reverse: Go against the edges' directions.
        """

    @_analysis
    def path(
        self,
        *,
        sources: Nodes | None = None,
        within: Span | None = None,
        in_order: bool = False,
        targets: Nodes | None = None,
        hops: bool = False,
        reverse: bool = False,
    ) -> Result:
        """Find a shortest path from one node to another.

        It follows the edges' directions, and an edge's length is the least on its lines: their
        length, or else their weight. Given several nodes, it joins the nearest two. If there is no
        path, the table has no rows. With in_order=True, it is the earliest arrival by the events of
        a log.

        Args:
            sources: The node or nodes to start from.
            within: The longest wait between two events, such as 6h.
            in_order: Follow the events, each no earlier than the one before.
            targets: The node or nodes to end at.
            hops: Count edges, whatever their lengths.
            reverse: Go against the edges' directions.
        """

    @_analysis
    def trace(
        self,
        *,
        sources: Nodes | None = None,
        within: Span | None = None,
        event: Label | None = None,
        max_hops: int | None = None,
        strict: bool = False,
        reverse: bool = False,
        min_share: float | None = None,
        stop_at: Nodes | None = None,
    ) -> Result:
        """List the events that could have carried something on from a node.

        Step 1 is the node's own outgoing events. An event follows another if it leaves the node
        that the other reached, at the same time or later. Each event is listed once, at its least
        step.

        Args:
            sources: The node or nodes to start from.
            within: The longest wait between two events, such as 6h.
            event: Start from this one event, in place of a node.
            max_hops: Stop after this many steps.
            strict: An event must be later than the one before, and not tie with it.
            reverse: Go back in time, to where it came from.
            min_share: Follow only events with at least this share of the previous amount.
            stop_at: Nodes that are reached and not passed.
        """

    @_analysis
    def cycles(
        self,
        *,
        sources: Nodes | None = None,
        within: Span | None = None,
        in_order: bool = False,
        max_length: int = 4,
        min_length: int = 1,
        max_rows: int = 50000000,
    ) -> Result:
        """List each simple cycle once, with its least weight.

        A cycle follows the edges' directions, and visits no node twice. A self-loop has length 1,
        and two opposite edges have length 2. With `sources`, only cycles through those nodes are
        listed. With in_order=True, only those that a log's events go round, starting at any of
        their nodes.

        Args:
            sources: The node or nodes to start from.
            within: The longest wait between two events, such as 6h.
            in_order: Follow the events, each no earlier than the one before.
            max_length: The most edges in a cycle.
            min_length: The fewest edges in a cycle.
            max_rows: Refuse to store a list that is longer than this.
        """

    @_analysis
    def cuts(self) -> Result:
        """Find the nodes and links whose loss would split a component.

        Edges count in both directions, and repeated edges are one link. Each cut node and each
        bridge is listed with the number of nodes that it cuts off from the largest piece that
        remains.
        """

    @_analysis
    def order(self, *, reverse: bool = False) -> Result:
        """Give each node its level: the length of the longest path to it.

        Every edge leads to a higher level, unless it is on a cycle. Nodes that can reach each other
        count as one cycle, and share a level. The graph must be directed.

        Args:
            reverse: Go against the edges' directions.
        """

    @_analysis
    def communities(
        self,
        *,
        method: Literal["leiden", "labels"] | None = None,
        resolution: float = 1.0,
        passes: int | None = None,
        iterations: int | None = None,
        max_iterations: int = 500,
        seed: int = 1,
    ) -> Result:
        """Split the graph into groups that are linked mostly within themselves.

        The Leiden method seeks the highest modularity, which runs up to 1, and is 0 for a random
        split. Each of its communities is connected, and is named by its smallest label.

        Args:
            method: Leiden, or label propagation. By default Leiden, unless `iterations` is given.
            resolution: Above 1, Leiden finds smaller communities; below 1, larger ones.
            passes: At most this many passes of Leiden. By default they repeat until one gains next
                to nothing, but clear communities get only one if the graph is large or mostly small
                components.
            iterations: Run exactly this many rounds of label propagation as LDBC Graphalytics
                defines them: all nodes at once, unweighted, with ties to the smallest label.
            max_iterations: Give up after this many passes of Leiden, or rounds of labels.
            seed: The seed that decides ties, and who moves.
        """

    @_analysis
    def local_community(
        self, *, sources: Nodes | None = None, damping: float = 0.85, epsilon: float = 1e-05
    ) -> Result:
        """Find the community around some given nodes, reading only that region.

        Its conductance is the share of its links' weight that leaves it: the lower, the better it
        stands apart. A smaller `epsilon` looks further, and can find a larger community.

        Args:
            sources: The node or nodes to start from.
            damping: The chance of following an edge rather than restarting.
            epsilon: The residual for each link at which a node passes it on.
        """

    @_analysis
    def egonet(self, *, sources: Nodes | None = None, hops: int = 1) -> Result:
        """List the edges around a node, reading only that region.

        The egonet is the node, those within some hops of it in either direction, and all edges
        among them. Edges keep their direction and weight. With an output folder, it is drawn.

        Args:
            sources: The node or nodes to start from.
            hops: How far the neighbourhood reaches.
        """

    @_analysis
    def cliques(self, *, size: int = 4, list: bool = False, max_rows: int = 50000000) -> Result:
        """Count or list the cliques of one size.

        A clique is a set of nodes that are all linked to one another. Those inside larger cliques
        count too.

        Args:
            size: The nodes in a clique.
            list: List each clique once.
            max_rows: Refuse to store a list that is longer than this.
        """

    @_analysis
    def evolve(self, *, steps: int = 10, max_hops: int = 256) -> Result:
        """Follow the graph's growth over time.

        Each snapshot has the edges seen up to its time, and their nodes. A densification exponent
        above 1 means that degrees rise as the graph grows. The gelling point is where the effective
        diameter peaks.

        Args:
            steps: How many snapshots at most, evenly spaced in time.
            max_hops: Give up on a diameter after this many hops.
        """

    @_analysis
    def gimv(
        self,
        *,
        sources: Nodes | None = None,
        program: str | os.PathLike[str] | None = None,
        max_iterations: int = 1000,
    ) -> Result:
        """Run your own iteration over the graph.

        The program is a TOML file of SQL expressions. Each node starts at `init`. In a round, each
        edge carries `combine2` of its source's value, `combine_all` merges what a node receives,
        and `assign` gives its new value, until `stop` is true.

        Args:
            sources: The node or nodes to start from.
            program: The program, a TOML file.
            max_iterations: Give up after this many rounds.
        """

    @_analysis
    def features(self) -> Result:
        """Describe each node by its structure, activity and attributes, and its neighbours' means.

        The table is for a model of your own, and is what `gm predict` learns from. Stored results
        of pagerank, kcore and triangles are used where they fit.
        """

    @_analysis
    def predict(
        self,
        *,
        known: str | os.PathLike[str] | Data | None = None,
        known_table: str | None = None,
        positive: Label | None = None,
        ignore: Names | None = None,
        seed: int = 1,
    ) -> Result:
        """Rank every node by its likeness to some that are known to be bad, and give the reasons.

        The list has a column node, and perhaps label. Bad nodes alone are enough. The headline says
        how well the ranking does on labels that were held back. A score ranks, and is no
        probability.

        Args:
            known: A file of bad nodes, or of node and label.
            known_table: The same list as a table or view in gm's database: [SCHEMA.]NAME.
            positive: The label of the bad nodes, if it is not 1, true or yes.
            ignore: Features to leave out, with their means.
            seed: The seed of the sample and its folds.
        """
