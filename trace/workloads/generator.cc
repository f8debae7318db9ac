#include "trace/workloads/generator.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

absl::StatusOr<const WorkloadKind*> FindKind(const std::string& name) {
  std::vector<std::string> names;
  for (const WorkloadKind& kind : AllWorkloads()) {
    if (name == kind.name) return &kind;
    names.emplace_back(kind.name);
  }
  return UnknownName("workload", name, names);
}

// Each step can be undone, so different pages stay different.
uint64_t Scattered(uint64_t page) {
  constexpr uint64_t kOdd = 0x9e3779b97f4a7c15;
  for (int round = 0; round < 3; ++round) page = (page ^ page >> 32) * kOdd + 1;
  return page;
}

}  // namespace

absl::StatusOr<Generator> Generator::Make(const Recipe& recipe) {
  if (recipe.workloads.empty())
    return Error(
        "no workload was named; choose one of those in 'pagesim generate "
        "--help'");
  Generator generator(recipe);
  bool uses_graph = false;
  for (const std::string& spec : recipe.workloads) {
    PAGESIM_ASSIGN_OR_RETURN(const WorkloadKind* kind,
                             FindKind(SpecName(spec)));
    PAGESIM_ASSIGN_OR_RETURN(const Arguments arguments,
                             Arguments::Parse(spec, kind->parameters));
    if (kind->make == nullptr && !recipe.graph)
      return Error(kind->name, " needs --graph");
    uses_graph |= kind->make == nullptr;
    PAGESIM_ASSIGN_OR_RETURN(
        Workload workload,
        kind->make != nullptr
            ? kind->make(arguments, recipe.references, generator.random_)
            : At("--graph", kind->make_on_graph(*recipe.graph)));
    if (!workload.page_names.empty() &&
        (recipe.workloads.size() > 1 || recipe.first_page > 0 || recipe.hashed))
      return Error(
          "a mix, --first-page and --hashed need a graph whose pages are "
          "numbers");
    const uint64_t first =
        generator.parts_.empty() ? recipe.first_page : generator.last_page_ + 1;
    if (first < generator.last_page_ ||
        __builtin_add_overflow(first, workload.pages - 1,
                               &generator.last_page_)) {
      return Error("the page numbers would not fit in 64 bits");
    }
    generator.parts_.push_back(
        {std::move(workload), first, arguments.Whole("weight")});
    generator.total_weight_ += generator.parts_.back().weight;
  }
  if (recipe.graph && !uses_graph)
    return Error("--graph is for the workloads walk and markov");
  return generator;
}

TraceLabels Generator::labels() const {
  TraceLabels labels;
  labels.page_names = parts_[0].workload.page_names;
  return labels;
}

absl::Status Generator::Run(AccessSink& sink, Progress* progress) && {
  // A stream of their own, so that the share of writes does not change the
  // pages.
  Random writes(~recipe_.seed);
  std::array<uint64_t, 1024> pages;
  std::array<Access, pages.size()> batch;
  if (progress != nullptr) progress->total = recipe_.references;
  for (uint64_t left = recipe_.references; left > 0;) {
    const size_t count = std::min<uint64_t>(left, pages.size());
    FillPages(std::span(pages).first(count));
    for (size_t i = 0; i < count; ++i) {
      batch[i].page =
          VirtualPage{recipe_.hashed ? Scattered(pages[i]) : pages[i]};
      batch[i].is_write =
          recipe_.write_share > 0 && writes.Fraction() < recipe_.write_share;
    }
    PAGESIM_RETURN_IF_ERROR(sink.Consume(std::span(batch).first(count)));
    left -= count;
    if (progress != nullptr) progress->done += count;
  }
  return absl::OkStatus();
}

Generator::Part& Generator::DrawPart() {
  uint64_t draw = random_.Below(total_weight_);
  auto part = parts_.begin();
  for (; draw >= part->weight; ++part) draw -= part->weight;
  return *part;
}

void Generator::FillPages(std::span<uint64_t> pages) {
  while (!pages.empty()) {
    if (left_in_burst_ == 0) {
      current_ = &DrawPart();
      left_in_burst_ = parts_.size() == 1 ? UINT64_MAX : recipe_.burst;
    }
    const auto burst =
        pages.first(std::min<uint64_t>(left_in_burst_, pages.size()));
    current_->workload.fill(random_, burst);
    for (uint64_t& page : burst) page += current_->first_page;
    left_in_burst_ -= burst.size();
    pages = pages.subspan(burst.size());
  }
}

}  // namespace pagesim
