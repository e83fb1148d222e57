"""All the points that two columns can get as the ends of the edges, and how many they need.

The table is closed: a new ambiguity gets a question that names a flag, and no new row.
"""

from typing import NamedTuple


class Clue(NamedTuple):
    points: int
    reason: str  # as the user reads it

    def about(self, *subjects: str) -> "Clue":
        return self._replace(reason=self.reason.format(*subjects))


ENOUGH = 4  # more than any one weak piece of evidence gives
LEAD = 2  # over any other pair, so that no single point decides
LEAD_OVER_GRAPH = 5  # over a pair that both its names and its values speak for

# fmt: off
# Keys
OWN_FOREIGN_KEY   = Clue(+7, "{} refers to another row of the table")
SAME_TABLE        = Clue(+5, "both refer to the table {}")
PARENT            = Clue(+4, "{} names another row's key")
PRIMARY_KEY       = Clue(+3, "together they are the primary key")
TWO_TABLES        = Clue(+2, "they refer to the tables {} and {}")
# Names
FROM_TO           = Clue(+5, "their names say from and to")  # from_address, to_address
COUNTERPARTS      = Clue(+4, "their names are counterparts")  # home_team, away_team
NUMBERED          = Clue(+3, "their names are a pair")  # unique_id_l, unique_id_r
QUALIFIED         = Clue(+3, "their names speak of the same thing")  # post_id, linked_post_id
LOOSE_FROM_TO     = Clue(+3, "their names say from and to")  # sender_id, recipient
IDS               = Clue(+2, "both hold ids")
ONE_WORD          = Clue(+1, "their names differ in one word")  # user_id, friend_id
# Values
SHARED            = Clue(+4, "they share values")
ADDRESSES         = Clue(+2, "both hold addresses")
SHARED_BY_CHANCE  = Clue(+1, "they share values")  # as any small numbers do
ALIKE             = Clue(+1, "their values look alike")
# Place
COME_FIRST        = Clue(+3, "they come first")
STAND_ALONE       = Clue(+2, "no other column has ids that recur")
# Against
ATTRIBUTE         = Clue(-5, "{} describes a row")
BARE_RANGE        = Clue(-5, "{} may bound a range")
EQUAL             = Clue(-4, "{} are equal in most rows")
KEY               = Clue(-3, "{} is a key")
FEW_VALUES        = Clue(-2, "{} has few different values")
QUANTITIES        = Clue(-2, "{} may be quantities")
# fmt: on
