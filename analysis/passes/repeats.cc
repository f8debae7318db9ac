#include "analysis/passes/repeats.h"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "analysis/passes/repeats.cc"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pagesim::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

size_t KeepChanges(const Reference* from, size_t count, Reference* into) {
  static_assert(std::bit_cast<uint32_t>(Reference(PageId{0}, true)) == 1);
  const hn::ScalableTag<uint32_t> tag;
  const auto* const bits = reinterpret_cast<const uint32_t*>(from);
  into[0] = from[0];
  size_t kept = 1;
  size_t at = 1;
  for (; at + hn::Lanes(tag) <= count; at += hn::Lanes(tag)) {
    const auto these = hn::LoadU(tag, bits + at);
    const auto repeats =
        hn::AndNot(hn::Set(tag, 1), hn::LoadU(tag, bits + at - 1));
    kept += hn::CompressStore(these, hn::Ne(these, repeats), tag,
                              reinterpret_cast<uint32_t*>(into + kept));
  }
  for (; at < count; ++at) {
    into[kept] = from[at];
    kept += from[at] != Reference(from[at - 1].page(), false) ? 1U : 0U;
  }
  return kept;
}

}  // namespace pagesim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pagesim {

HWY_EXPORT(KeepChanges);

std::span<const Reference> WithoutRepeats(std::span<const Reference> references,
                                          std::span<Reference> room) {
  if (references.empty()) return {};
  return room.first(HWY_DYNAMIC_DISPATCH(KeepChanges)(
      references.data(), references.size(), room.data()));
}

}  // namespace pagesim
#endif
