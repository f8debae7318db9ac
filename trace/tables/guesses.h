#ifndef PAGESIM_TRACE_TABLES_GUESSES_H_
#define PAGESIM_TRACE_TABLES_GUESSES_H_

#include <vector>

#include "trace/detection/offer.h"
#include "trace/detection/sample.h"
#include "trace/read_options.h"

namespace pagesim {

// Column flags that might read the sample, added to those that `options` has.
// The best guess has odds of 1. None has been tried.
std::vector<Offer> GuessColumns(const Sample& sample,
                                const ReadOptions& options);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_GUESSES_H_
