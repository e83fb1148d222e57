"""A file becomes a stream of batches, and a table's columns get their roles.

Nothing here knows of databases.
"""

from graphminer.readers.cell_lists import BadList, ListSplitter, as_json_list
from graphminer.readers.dates import is_date
from graphminer.readers.decisions import check_counted_repeats, settle_sides
from graphminer.readers.edgelist.cells import baskets_in
from graphminer.readers.edgelist.matrix import TOTALS
from graphminer.readers.edgelist.row_details import read_detail
from graphminer.readers.edgelist.separators import SEPARATOR_NAMES
from graphminer.readers.inputs import read_graph
from graphminer.readers.io.file_names import graph_files, stem
from graphminer.readers.io.paths import files_on_disk, fingerprint, is_large, is_parts_folder
from graphminer.readers.io.source import shown
from graphminer.readers.known_lists import is_id_of_thing, known_list, names_labels
from graphminer.readers.model import (
    ENDS,
    LEFT,
    MEASURES,
    MISSING_TEXTS,
    MIXED,
    RIGHT,
    SEQUENCE_ROLES,
    CleanFile,
    ColumnUse,
    EdgeBatch,
    Labels,
    Layout,
    NodeBatch,
    Numbers,
    ReadOptions,
    Sides,
    is_of_sequence,
)
from graphminer.readers.nodelists import (
    NODE_LIST,
    ListKind,
    NodeFile,
    id_column,
    name_column,
    read_priors,
    read_seeds,
)
from graphminer.readers.numbers import AttributeNumbers, BadValue, is_number, plain_integers
from graphminer.readers.orders import OrderParser
from graphminer.readers.preview import SHOWN_EDGES, Preview, preview_file, preview_sample
from graphminer.readers.roles import choose_roles
from graphminer.readers.roles.chosen import IS_UNDIRECTED, Roles
from graphminer.readers.roles.details import names_used_by
from graphminer.readers.roles.names import (
    DEFAULT_NAME,
    is_named_as_id_or_time,
    plain,
    things_in,
    words,
)
from graphminer.readers.roles.sample import (
    NULL_WORDS,
    SAMPLE_ROWS,
    Declared,
    Kind,
    Sample,
    SampledColumn,
    sample_of,
)
from graphminer.readers.roles.spellings import SPELL_ALIKE, look_alikes
from graphminer.readers.sizes import estimated_rows
from graphminer.readers.values import EXACT_INTEGERS, ValueReader, cell_text, joined_ids
