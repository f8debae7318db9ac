#ifndef PAGESIM_VM_SHADOW_KERNEL_H_
#define PAGESIM_VM_SHADOW_KERNEL_H_

#include <memory>

#include "replacement/shadow_memory.h"
#include "vm/kernel.h"

namespace pagesim {

// Runs a policy's adviser, in a kernel of its own.
class ShadowKernel final : public ShadowMemory, private PagingObserver {
 public:
  // The last two are those of the real kernel.
  ShadowKernel(const PolicyChoice& adviser, const RunConfig& config,
               const KernelSetup& setup)
      : kernel_(Kernel::Make({.policy = adviser,
                              .frames = config.frames,
                              .seed = config.seed,
                              .next_use = config.next_use},
                             {.references = setup.references,
                              .pages = setup.pages,
                              .next_uses = setup.next_uses,
                              .addresses = setup.addresses,
                              .observer = this,
                              .is_unfinished = setup.is_unfinished,
                              .backings = setup.backings,
                              .predictions = setup.predictions})) {}

  Kernel& kernel() { return *kernel_; }

  void Serve(Reference reference, OnChange on_change) override {
    on_change_ = &on_change;
    kernel_->Serve(reference);
    on_change_ = nullptr;
  }
  void Free(PageId page) override { kernel_->Free(page); }
  bool Holds(PageId page) const override {
    return kernel_->frames().FrameOf(page) != kNoFrame;
  }

 private:
  void OnEvict(const Eviction& eviction) override {
    (*on_change_)(eviction.page, false);
  }
  void OnLoad(PageId page, FrameId /*frame*/) override {
    (*on_change_)(page, true);
  }

  std::unique_ptr<Kernel> kernel_;
  const OnChange* on_change_ = nullptr;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_SHADOW_KERNEL_H_
