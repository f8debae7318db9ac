// What the Valgrind tool of tool.h sends to pagesim. Both compile this file, so
// it is C.
//
// They share a socket that keeps messages whole, so that any number of
// processes can write to it. A message is a row of 64-bit words. The first
// holds its kind, and above that the sender's process id.

#ifndef PAGESIM_TRACE_RECORDING_TOOL_WIRE_H_
#define PAGESIM_TRACE_RECORDING_TOOL_WIRE_H_

// NOLINTBEGIN(performance-enum-size): C cannot give an enum a size.
enum WireKind {
  // An address space begins: the first, or one made by fork or exec. The
  // program's name follows, as bytes.
  kWireStart = 1,
  // A word follows for each access, as below.
  kWireAccesses,
  // The process has made another, or is about to call exec, which may fail.
  kWireFork,
  kWireExec,
  // It has ended, and everything has been sent.
  kWireEnd,
  // Three words follow each of these: the first and last address of a range,
  // and
  // then its WireFlags or, for a move, the address that it goes to.
  kWireMap,
  kWireProtect,
  kWireUnmap,
  kWireDiscard,
  kWireMove,
};

enum WireFlags { kWireWritable = 1, kWireSharedFile = 2, kWirePrivateFile = 4 };

// An access is one word:
//
//   [ address : 48 | fetches : 3 | is a fetch : 1 | bytes : 11 | is a write : 1
//   ]
//
// Most accesses fetch an instruction from the same page as the fetch before.
// Those get no word. `fetches` counts the ones that come just before this
// access, and they go to the page of the last word that is a fetch. A size of
// 0 bytes stands for an access whose condition was false.
enum WireLayout {
  kWireProcessShift = 32,
  kWireAddressShift = 16,
  kWireFetchesShift = 13,
  kWireMostFetches = 4,
  kWireIsFetch = 1 << 12,
  kWireSizeShift = 1,
  kWireLargestSize = 0x7FF,
  kWireMostWords = 16384,  // In a message.
};
// NOLINTEND(performance-enum-size)

#endif  // PAGESIM_TRACE_RECORDING_TOOL_WIRE_H_
