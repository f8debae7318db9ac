package pagesim;

/**
 * A page-replacement policy. Its methods are called hooks, and only chooseVictim is required. For
 * each reference, pagesim calls them in this order:
 *
 * <pre>
 * a hit:                     access
 * a fault, a frame is free:  map, access
 * a fault, memory is full:   chooseVictim, unmap, map, access
 * </pre>
 *
 * <p>Frames fill from 0. Each run makes a new object, with the constructor that has no parameters,
 * and static fields start anew too. What a policy prints goes to standard error.
 */
public interface Policy {
  /** Before the first reference. */
  default void start(Machine sim) {}

  /** A page has been loaded into the frame. */
  default void map(Machine sim, int frame) {}

  /** The page in the frame has been read or written, and its bits are set. */
  default void access(Machine sim, int frame, boolean isWrite) {}

  /** After every so many references: by default, as many as there are frames. */
  default void tick(Machine sim) {}

  /** Returns the frame to empty. */
  int chooseVictim(Machine sim);

  /** The page in the frame is about to leave. */
  default void unmap(Machine sim, int frame) {}

  /** After the last reference. */
  default void finish(Machine sim) {}

  /** The command "explain" wants the policy's state: call showHand and showValue. */
  default void show(Machine sim) {}
}
