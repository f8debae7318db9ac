#include "vm/linux/kernel_model.h"

#include <array>
#include <bit>

#include "base/spec.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

constexpr Parameter kDebianParameters[] = {
    {"read-ahead", 128, 0, 65536, "the largest window of a file, in KiB"},
    {"fault-around", 64, 0, 2048, "the KiB of a file that one fault maps"},
    {"page-cluster", 3, 0, 5, "a swap-in reads up to 2^N pages"},
    {"thp", 1, 0, 1, "transparent huge pages"},
    {"kmem", 1, 0, 1, "the kernel's own memory counts towards the limit"},
    {"swap", 1, 0, 1, "anonymous pages can be evicted"},
};

}  // namespace

absl::StatusOr<KernelModel> KernelModel::Parse(absl::string_view spec) {
  const std::array<std::string, 1> names = {"debian"};
  if (SpecName(spec) != names[0])
    return UnknownName("kernel", SpecName(spec), names);
  PAGESIM_ASSIGN_OR_RETURN(const Arguments arguments,
                           Arguments::Parse(spec, kDebianParameters));
  constexpr uint64_t kKibInPage = kPageSize / 1024;
  // Linux rounds both down too.
  return KernelModel{
      .label = arguments.label(),
      .read_ahead = arguments.Whole("read-ahead") / kKibInPage,
      .fault_around =
          std::bit_floor(arguments.Whole("fault-around") / kKibInPage),
      .swap_read_ahead = uint64_t{1} << arguments.Whole("page-cluster"),
      .has_huge_pages = arguments.IsOn("thp"),
      .charges_kernel_memory = arguments.IsOn("kmem"),
      .has_swap = arguments.IsOn("swap")};
}

}  // namespace pagesim
