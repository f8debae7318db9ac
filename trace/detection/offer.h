#ifndef PAGESIM_TRACE_DETECTION_OFFER_H_
#define PAGESIM_TRACE_DETECTION_OFFER_H_

#include <string>

#include "trace/reading.h"

namespace pagesim {

// A way to read a file that a refusal may suggest.
struct Offer {
  Reading reading;  // With all that the user gave.
  std::string about;
  double odds = 1;  // See Format::odds.
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_DETECTION_OFFER_H_
