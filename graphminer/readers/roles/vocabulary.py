"""The words that column names are made of, by what they say of a column."""

from itertools import product


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _pairs(text: str) -> set[tuple[str, ...]]:
    return {tuple(pair.split("/")) for pair in text.split()}


# Whole names that settle the ends by themselves, in order of preference. They come in pairs, since
# `subject` or `source` alone may well describe an edge rather than start it.
PLAIN_SOURCES = ("source", "src", "from", "origin", "sender")
PLAIN_TARGETS = "target", "dst", "tgt", "trg", "dest", "destination", "to", "receiver", "recipient"
USUAL_ENDS = [
    ("source", "target"),
    ("from", "to"),
    *product(PLAIN_SOURCES, PLAIN_TARGETS),
    *((f"{word}1", f"{word}2") for word in ("node", "vertex", "id", "user", "protein", "gene")),
    ("nodea", "nodeb"),
    ("level0", "level1"),  # a data frame's stacked matrix
    ("start", "end"),
    ("head", "tail"),
    ("subject", "object"),
    ("parent", "child"),
    ("follower", "followee"),
    ("caller", "callee"),
    ("citing", "cited"),
]
USUAL_END_SUFFIXES = ("", "id", "node", "nodeid", "vertex", "name", "label")
USUAL_WEIGHTS = ("weight", "weights", "edgeweight", "wt", "w", "value", "count")
USUAL_LENGTHS = ("length", "distance", "dist", "cost")
USUAL_TIMES = ("time", "timestamp", "datetime", "date", "ts", "unixtime", "unixts", "epoch")
USUAL_AMOUNTS = _words("amount amt")
CURRENCIES = _words("currency ccy")
USUAL_DIRECTIONS = ("type", "edgetype", "direction")
UNITS = _words("m km mi ft s meters metres miles feet seconds minutes")

# Any word of the first set makes a directed pair with any word of the second.
FROM_WORDS = _words("""
    source src from origin orig originator originating sender sending payer payor debtor remitter
    caller calling citing follower start begin pickup departure dep prev previous upstream
""")
TO_WORDS = _words("""
    target dst tgt trg dest destination to receiver receiving recipient payee creditor beneficiary
    benef bene callee called cited followee followed end dropoff arrival arr next curr downstream
    resp terminating
""")
# Network logs shorten the port at either end to p, as in orig_p.
SHORT_PORTS = frozenset(product(FROM_WORDS | TO_WORDS, "p"))
# With one of these, a pair of columns may as well bound a range. It does on any of these scales.
RANGE_STARTS = _words("from start begin von")
SCALES = _words("page line pos position offset row index frame verse")
# These mean from and to only beside each other.
FROM_TO_PAIRS = _pairs("""
    pu/do s/d o/d follower/following von/nach von/an quelle/ziel absender/empfänger van/naar
    origen/destino origem/destino origine/destination origine/destinazione depart/arrivee
    départ/arrivée отправитель/получатель 付款方/收款方
""")

# Two parties to one row. The column that comes first is the source.
COUNTERPARTS = _pairs("""
    home/away home/visitor home/work h/w residence/workplace winner/loser white/black buyer/seller
    buy/sell importer/exporter reporter/partner lender/borrower maker/taker debit/credit bait/prey
    client/server local/remote parent/child ancestor/descendant predecessor/successor head/tail
    subject/object ligand/receptor regulator/target ego/alter u/v i/j
""")
# These only number two columns of one kind, which may as well be two lines of an address.
NUMBERINGS = _pairs("1/2 0/1 a/b l/r left/right x/y first/second one/two")
# As in trustor and trustee, or rating and rated.
ACTIVE_ENDINGS, PASSIVE_ENDINGS = ("er", "or", "ing"), ("ee", "ed")

# These are people, so they are the parents of people alone.
SUPERIORS = _words("manager mgr boss supervisor superior reports mother father referrer referred")
PARENTS = SUPERIORS | _words("parent reply")
# Things that happen, which have no superior of their own kind.
EVENTS = _words("ticket visit transaction payment call trip case sale shipment log request task")
# Words for another thing of the same kind, as in user_id and friend_id.
RELATIVES = PARENTS | _words("""
    friend neighbor neighbour contact peer partner other related similar linked ref reference
    dependency depends child following mention mentioned opponent colleague coauthor nearest
    successor follower followee followed trusted cited link prereq prerequisite advisor mentor
""")

IDS = _words("id ids key code no num number nr uuid guid pk fk sk fips iata iso")
# A row's own id is named with these words alone, as transfer_id and tx_hash are.
ROW_IDS = _words("id uuid guid pk hash")
ROWS = EVENTS | _words("event tx txn trans transfer message msg row record edge entry")
# Things that are nodes, and whose column may hold any kind of thing.
NODES = _words("""
    node vertex account acct address addr ip host wallet station stop airport phone msisdn email
    entity url domain zone
""")
# Each line is one kind of thing. Ids of two different kinds name different nodes, even if equal.
_KINDS = """
    user customer person member author actor director student patient employee reviewer visitor
    item product article sku stock movie film book song track album game app recipe anime video
    article paper publication document doc post question page story news
    order invoice basket cart playlist session
    merchant business store shop restaurant venue hotel poi location place
    group team club community subreddit
    tag category genre topic keyword word skill ingredient
    course event project repo repository package
    artist
    gene protein
    drug compound
    disease
"""
_KIND_LINES = [line.split() for line in _KINDS.strip().splitlines()]
# For each word, the kinds that it may be. A kind goes by the first word of its line.
KINDS = {
    word: {other[0] for other in _KIND_LINES if word in other}
    for line in _KIND_LINES
    for word in line
}
THINGS = frozenset(KINDS) | NODES | RELATIVES

# What a user may want as the weight, the likeliest first.
AMOUNTS = (
    *("weight", "amount", "amt", "probability", "rating", "stars", "score", "quantity", "qty"),
    *("count", "value", "total", "volume", "flow", "bytes", "duration", "price"),
    *("freq", "frequency", "similarity", "importance"),
)
# What data frames and queries call the number of rows in a group.
COUNTS = ("size", "n", "len", "cnt", "counts", "num", "occurrences", "proportion")
QUANTITIES = frozenset(AMOUNTS) | _words("""
    cost fee fare tax tip discount balance salary length distance dist size age rank rate ratio
    percent pct prob lat lon lng long latitude longitude packets pkts gas nonce sum avg mean min max
    seconds minutes delay goals points width height
""")
TIMES = frozenset(USUAL_TIMES) | _words("""
    year quarter month week day hour period step created updated modified at utc dt when
""")
ENDS_OF_IDS_AND_TIMES = ROW_IDS | {*USUAL_TIMES} | _words("key at on year dt utc created updated")
# Columns that describe an end or an edge.
ATTRIBUTES = _words("""
    type kind status class label flag gender sex currency mask version level protocol proto method
    description comment note text
""")
# With "by", these name who wrote a row, and not whom it is about.
AUDITS = _words("created inserted updated modified changed edited deleted")
# Columns that say in which list an id is to be looked up.
NAMESPACES = _words("dataset system table type kind namespace schema bank tenant state")

KNOWN = THINGS | IDS | FROM_WORDS | TO_WORDS | QUANTITIES | TIMES | ATTRIBUTES | NAMESPACES
KNOWN |= {"name", "county", *(word for pair in COUNTERPARTS for word in pair if len(word) > 1)}
# Words that end in "id", or fall into two known words, by accident.
WHOLE_WORDS = _words("""
    paid unpaid prepaid valid invalid void grid bid mid acid fluid liquid hybrid generate
""")
