// ChampSim: one record an instruction. It gives a fetch, then the loads, then
// the stores. An address of 0 is an unused field.

#include <array>
#include <cstdint>

#include "base/bytes.h"
#include "trace/format.h"
#include "trace/formats/fixed_records.h"

namespace pagesim {
namespace {

struct Instruction {
  uint64_t address;
  uint8_t is_branch;
  uint8_t branch_taken;
  std::array<uint8_t, 6> registers;
  std::array<uint64_t, 2> stores;
  std::array<uint64_t, 4> loads;
};
static_assert(sizeof(Instruction) == 64);

// There is no magic number, but two bytes are flags and no record is empty.
double Likeness(const Sample& sample, const ReadOptions& /*options*/) {
  if (sample.bytes.size() < sizeof(Instruction)) return 0;
  for (size_t at = 0; at + sizeof(Instruction) <= sample.bytes.size();
       at += sizeof(Instruction)) {
    const auto record = LoadBytes<Instruction>(&sample.bytes[at]);
    if (record.is_branch > 1 || record.branch_taken > 1 ||
        (record.address | record.loads[0] | record.stores[0]) == 0)
      return 0;
  }
  return sample.is_whole && sample.bytes.size() % sizeof(Instruction) != 0
             ? 0.35
             : 0.7;
}

absl::Status Read(Input& input, Emitter& out) {
  out.UsesAddresses();
  return ReadRecords<sizeof(Instruction)>(input, out, [&](const char* bytes) {
    const auto record = LoadBytes<Instruction>(bytes);
    absl::Status status;
    const auto add = [&](uint64_t address, bool is_write) {
      if (address != 0 && status.ok() && !out.TryAddress(address, is_write))
        status = out.AddBytes(address, 1, is_write);
    };
    if (!out.options().data_only) add(record.address, false);
    for (const uint64_t address : record.loads) add(address, false);
    for (const uint64_t address : record.stores) add(address, true);
    return status;
  });
}

}  // namespace

extern const Format kChampsimFormat = {
    .name = "champsim",
    .is_text = false,
    .has_fetches = true,
    .record_bytes = sizeof(Instruction),
    .extras = "offsets within pages, branches and registers",
    .likeness = Likeness,
    .read = Read,
};

}  // namespace pagesim
