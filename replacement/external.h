// A policy that is not compiled in. The pager runs it as it does any other,
// behind one virtual call a hook. plugin/ has the only kind: a user's
// file.

#ifndef PAGESIM_REPLACEMENT_EXTERNAL_H_
#define PAGESIM_REPLACEMENT_EXTERNAL_H_

#include <memory>

#include "replacement/family_setups.h"
#include "replacement/parameters.h"

namespace pagesim {

class ExternalCode;

struct ExternalSetup : TimedSetup {
  const ExternalCode& code;
  std::span<const PageAddress> addresses;  // By PageId.
  std::span<const Reference> future;       // The whole trace, with future=1.
};

// One run's instance. The hooks are those of the Policy concept.
class ExternalPolicy {
 public:
  virtual ~ExternalPolicy() = default;

  virtual void OnLoad(FrameId frame) = 0;
  virtual void OnHit(FrameId frame) = 0;
  virtual void OnTick() = 0;
  virtual FrameId ChooseVictim() = 0;
  virtual void OnEvict(FrameId frame) = 0;
  virtual void Show(StateWriter& state) = 0;
};

class ExternalCode {
 public:
  virtual ~ExternalCode() = default;

  // All instances must be on the main thread.
  virtual std::unique_ptr<ExternalPolicy> Start(
      const ExternalSetup& setup) const = 0;

  // It changes when the code does, and not with the host or the compiler.
  virtual uint64_t digest() const = 0;
  virtual bool has_own_process() const = 0;
};

class External {
 public:
  static constexpr Parameter kParameters[] = {
      kTickParameter,
      {"future", 0, 0, 1,
       "1 makes the rest of the trace its window, as OPT needs, and lets it "
       "choose every victim"}};
  static constexpr PolicyInfo kInfo = {.name = "a policy from a file",
                                       .sees = Sees::kBitsAndReferences,
                                       .hooks = kOnHit | kOnTick,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {.reason =
                                                         "the policy's choice"};

  explicit External(const ExternalSetup& setup)
      : policy_(setup.code.Start(setup)) {}

  void OnLoad(FrameId frame) { policy_->OnLoad(frame); }
  void OnHit(FrameId frame) { policy_->OnHit(frame); }
  void OnTick() { policy_->OnTick(); }
  FrameId ChooseVictim() { return policy_->ChooseVictim(); }
  void OnEvict(FrameId frame) { policy_->OnEvict(frame); }
  void OnLeaveWindow(FrameId /*frame*/) {}
  void Show(StateWriter& state) const { policy_->Show(state); }

 private:
  std::unique_ptr<ExternalPolicy> policy_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_EXTERNAL_H_
