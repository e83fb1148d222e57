"""The lift in cross-validation, and the features that move the scores most."""

from graphminer.core.queries import Record
from graphminer.report.drawing.scales import Linear, Log
from graphminer.report.drawing.style import BLUE, GREY, ORANGE
from graphminer.report.plots import Plot, RunView, Sheet

_EFFECTS_SHOWN = 10


def draw_lift(sheet: Sheet, _: None) -> None:
    panel, summary = sheet.panel(), sheet.summary
    if not summary.get("lift"):
        panel.say("There are too few labels to test the scores.")
        return
    model, degree = ([(100 * x, y) for x, y in summary[key]] for key in ("lift", "degree_lift"))
    percents, lifts = zip(*model, *degree, strict=True)
    panel.frame(
        Log("top of the ranking, in percent of the tested nodes", percents),
        Linear("times as many bad nodes as by chance", [0, *lifts]),
    )
    panel.curve(lambda x: x * 0 + 1, GREY, "chance", dashes="--")
    name = "low degree" if summary["degree_is_low"] else "degree"
    for points, color, label, marker in (model, BLUE, "score", "o"), (degree, ORANGE, name, "s"):
        panel.line(points, color, label)
        panel.dots(points, color, label, marker)


def fetch_effects(view: RunView) -> list[Record]:
    return view.finished.tables["predict_effects"].top(_EFFECTS_SHOWN)


def draw_effects(sheet: Sheet, effects: list[Record]) -> None:
    panel = sheet.panel()
    rows = [
        (f"{words}: raised by {raised_by}", least, most)
        for _, words, _, effect, least, most, raised_by in effects
        if effect
    ]
    if not rows:
        panel.say("No feature tells the nodes apart.")
        return
    ends = [0, *(end for _, *both in rows for end in both)]
    panel.frame(Linear("points, beside the usual value's", ends), Linear("", [0, len(rows) - 0.5]))
    panel.spans(rows, BLUE)


PLOTS = [
    Plot(
        "predict_lift",
        "Lift on labels that were held back",
        lambda view: None,
        draw_lift,
        "How much more common the known bad nodes are near the top than overall. The score is of "
        "use where its line lies above those of chance and of the degree.",
    ),
    Plot(
        "predict_effects",
        "What moves the scores",
        fetch_effects,
        draw_effects,
        "Each bar spans the points that a feature gives, but for the most extreme hundredth of the "
        "nodes at each end. Related features share the credit, and none is shown to be a cause.",
    ),
]
