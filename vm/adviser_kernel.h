#ifndef PAGESIM_VM_ADVISER_KERNEL_H_
#define PAGESIM_VM_ADVISER_KERNEL_H_

#include <memory>

#include "replacement/family_setups.h"
#include "vm/kernel.h"

namespace pagesim {

// Runs a policy's adviser, in a kernel of its own.
class AdviserKernel final : public Adviser, private PagingListener {
 public:
  // `config` and `setup` are those of the real kernel.
  AdviserKernel(const PolicyChoice& adviser, const RunConfig& config,
                const KernelSetup& setup)
      : kernel_(Kernel::Make({.policy = adviser,
                              .frames = config.frames,
                              .seed = config.seed,
                              .next_use = config.next_use},
                             {.references = setup.references,
                              .pages = setup.pages,
                              .next_uses = setup.next_uses,
                              .addresses = setup.addresses,
                              .listeners = {this},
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
  void OnLoad(const Load& load) override { (*on_change_)(load.page, true); }

  std::unique_ptr<Kernel> kernel_;
  const OnChange* on_change_ = nullptr;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_ADVISER_KERNEL_H_
