"""A switch, label by label."""

import numpy as np

from seawall.model.dimensions import shape
from support.oracle.values import shaped


class Diary:
    """The day from which a switch is on, in each of its labels."""

    def __init__(self, switch):
        self.switch = switch
        self.since = np.full(shape(switch.node.dims), np.inf)

    def on(self, day):
        return 1.0 * (self.since <= day)

    def judge(self, day, known):
        switch = self.switch
        start, stop, delay, at_least = (
            np.broadcast_to(shaped(x.node, switch.node.dims, known) if x else 0, self.since.shape)
            for x in (switch.start, switch.stop, switch.delay, switch.at_least)
        )
        for cell in np.ndindex(self.since.shape):
            if self.since[cell] == np.inf and start[cell]:
                self.since[cell] = day + 1 + delay[cell]
            elif day - self.since[cell] + 1 >= max(at_least[cell], 1) and stop[cell]:
                self.since[cell] = np.inf
