"""The base class of every format's reader."""

from abc import ABC, abstractmethod

from graphminer.core.events import Listener
from graphminer.readers.io.bad_lines import BadLines
from graphminer.readers.io.source import InputSource
from graphminer.readers.model import Batches, CleanFile, GraphStream, Layout, ReadOptions


class Reader(ABC):
    format = ""  # the format's name, for people

    def __init__(self, source: InputSource, options: ReadOptions, listener: Listener) -> None:
        self.source = source
        self.options = options
        self.listener = listener
        self.layout = Layout(self.format)
        self.bad = BadLines(source, options.skip_bad_lines)
        self.clean: CleanFile | None = None

    def open(self) -> GraphStream:
        self.prepare()
        return GraphStream(self.batches(), self.layout, self.clean)

    def prepare(self) -> None:  # noqa: B027
        """Check the options and read the header, so that their faults show before a load starts."""

    @abstractmethod
    def batches(self) -> Batches:
        """Yield the nodes and edges, and complete the layout."""
