// A page-replacement policy for pagesim. As it stands it is FIFO: evict the page that was loaded
// longest ago. Change it into your own.
//
//   pagesim explain --refs "1 2 3 1 4 1" --frames 3 --policy ./starter.java
//   pagesim grade starter.java --against fifo
//
// In place of fifo, name the policy that yours is meant to be.
//
// `pagesim new-policy --header --language java` prints every hook and call that there is.

import java.util.ArrayDeque;
import java.util.Deque;
import pagesim.Machine;
import pagesim.Policy;

/** The class may have any name. Each run makes a new object of it. */
class MyPolicy implements Policy {
  // The frames in use, with the one that was loaded longest ago first.
  private final Deque<Integer> queue = new ArrayDeque<>();

  // A page has just been loaded into the frame.
  @Override
  public void map(Machine sim, int frame) {
    queue.addLast(frame);
  }

  // Runs at every reference, hit or fault. FIFO does not care; LRU would.
  @Override
  public void access(Machine sim, int frame, boolean isWrite) {}

  // Memory is full, and a page must come in. Return the frame to empty.
  @Override
  public int chooseVictim(Machine sim) {
    sim.because("loaded longest ago");
    for (int frame : queue) {
      // With --lookahead, keep the pages that are about to be used.
      if (!sim.inWindow(frame)) {
        return frame;
      }
    }
    throw new AssertionError("some page is always outside the window");
  }

  // The page in the frame is about to leave.
  @Override
  public void unmap(Machine sim, int frame) {
    queue.remove(frame);
  }

  // Optional: rows of your own in the table of `pagesim explain`.
  @Override
  public void show(Machine sim) {
    int place = 1;
    for (int frame : queue) {
      sim.showValue("place", frame, place++);
    }
  }
}
