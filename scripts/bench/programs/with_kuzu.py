"""From file to CSV with Kuzu, in a database on disk, as gm's is."""

import tempfile
from pathlib import Path

import kuzu
from job import DAMPING, LAST_CHANGE, MOST_STEPS, Job

job = Job()
folder = tempfile.TemporaryDirectory()
connection = kuzu.Connection(kuzu.Database(Path(folder.name, "graph")))


def columns(query: str) -> list[list]:
    return [each.to_pylist() for each in connection.execute(query).get_as_arrow().columns]


lines = (
    f"LOAD WITH HEADERS (column0 INT64, column1 INT64) FROM {job.file!r} "
    "(file_format='csv', delim='\t', header=false, auto_detect=false)"
)
connection.execute(
    f"""
    CREATE NODE TABLE Node (id INT64 PRIMARY KEY, degree INT64);
    CREATE REL TABLE Edge (FROM Node TO Node);
    CREATE REL TABLE Back (FROM Node TO Node);
    CREATE REL TABLE Up (FROM Node TO Node);
    COPY Node FROM ({lines} UNWIND [column0, column1] AS id RETURN id, count(*));
    COPY Edge FROM ({lines} RETURN column0, column1);
    """
)
# Its PageRank follows the arrows, and the other algorithms count each edge both ways.
if not job.directed:
    connection.execute(f"COPY Back FROM ({lines} RETURN column1, column0)")
connection.execute(
    """
    COPY Up FROM (
        MATCH (a:Node)-[:Edge]-(b:Node)
        WHERE a.degree < b.degree OR (a.degree = b.degree AND a.id < b.id)
        RETURN DISTINCT a.id, b.id
    );
    CALL project_graph('walk', ['Node'], ['Edge', 'Back']);
    CALL project_graph('links', ['Node'], ['Up']);
    """
)
job.loaded()

with job.stage("pagerank"):
    limits = f"tolerance := {LAST_CHANGE:.20f}, maxIterations := {MOST_STEPS}"
    ranked, ranks = columns(
        f"CALL page_rank('walk', dampingFactor := {DAMPING}, {limits}) RETURN node.id, rank"
    )
    total = sum(ranks)  # it lets the rank of dangling nodes leak away
with job.stage("components"):
    grouped, components = columns(
        "CALL weakly_connected_components('links', maxIterations := 60000) RETURN node.id, group_id"
    )
with job.stage("triangles"):
    degrees = dict(zip(*columns("MATCH (a:Node)-[:Up]-() RETURN a.id, count(*)"), strict=True))
    corners = columns(
        """
        MATCH (a:Node)-[:Up]->(b:Node)-[:Up]->(c:Node), (a)-[:Up]->(c)
        UNWIND [a.id, b.id, c.id] AS id
        RETURN id, count(*)
        """
    )
    triangles = dict.fromkeys(degrees, 0) | dict(zip(*corners, strict=True))
    clustering = [2 * triangles[node] / max(d * (d - 1), 1) for node, d in degrees.items()]
with job.stage("kcore"):
    peeled, cores = columns("CALL k_core_decomposition('links') RETURN node.id, k_degree")

job.write("pagerank", ranked, pagerank=[rank / total for rank in ranks])
job.write("components", grouped, component=components)
job.write("triangles", triangles, triangles=triangles.values(), clustering=clustering)
job.write("kcore", peeled, core=cores)
job.finish()
