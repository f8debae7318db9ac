#include "replacement/memory/accessed_run.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replacement/memory/accessed_run.cc"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pagesim::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

size_t TakeRun(PageFlags* first) {
  static_assert(sizeof(PageFlags) == sizeof(uint32_t));
  const hn::CappedTag<uint32_t, kLongestAccessedRun> tag;
  auto* frames = reinterpret_cast<uint32_t*>(first);
  const auto bits = hn::LoadU(tag, frames);
  const auto accessed = hn::Set(tag, PageFlags::kAccessed);
  const intptr_t clear =
      hn::FindFirstTrue(tag, hn::Not(hn::TestBit(bits, accessed)));
  const size_t run = clear < 0 ? hn::Lanes(tag) : static_cast<size_t>(clear);
  hn::StoreU(
      hn::AndNot(hn::IfThenElseZero(hn::FirstN(tag, run), accessed), bits), tag,
      frames);
  return run;
}

}  // namespace pagesim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pagesim {

HWY_EXPORT(TakeRun);

size_t TakeAccessedRun(PageFlags* first) {
  return HWY_DYNAMIC_DISPATCH(TakeRun)(first);
}

}  // namespace pagesim
#endif
