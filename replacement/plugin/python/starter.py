"""A page-replacement policy for pagesim.

As it stands it is FIFO: evict the page that was loaded longest ago. Change it
into your own.

    pagesim explain --refs "1 2 3 1 4 1" --frames 3 --policy ./starter.py
    pagesim grade starter.py --against fifo

In place of fifo, name the policy that yours is meant to be.

`pagesim new-policy --header --language python` prints every hook and call.
"""

from pagesim import Machine

# The frames in use, with the one that was loaded longest ago first. Global
# variables are fine: each run gets its own.
queue: list[int] = []


def on_map(sim: Machine, frame: int) -> None:
    """A page has just been loaded into the frame."""
    queue.append(frame)


def on_access(sim: Machine, frame: int, is_write: bool) -> None:
    """Runs at every reference, hit or fault. FIFO does not care; LRU would."""


def choose_victim(sim: Machine) -> int:
    """Memory is full, and a page must come in. Return the frame to empty."""
    sim.because("loaded longest ago")
    # With --lookahead, keep the pages that are about to be used. There is
    # always at least one other.
    return next(frame for frame in queue if not sim.in_window(frame))


def on_unmap(sim: Machine, frame: int) -> None:
    """The page in the frame is about to leave."""
    queue.remove(frame)


def show(sim: Machine) -> None:
    """Optional: rows of your own in the table of `pagesim explain`."""
    for place, frame in enumerate(queue, start=1):
        sim.show_value("place", frame, place)
