#include "trace/tables/column_names.h"

#include <array>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"

namespace pagesim {
namespace {

struct NamesOfKind {
  NameHint hint;
  const char* names;
};

// A new binding name would change the result for files that are read already.
constexpr std::array kNamesOfKinds = {
    NamesOfKind{{Role::kPage, true},
                " page pageid pagenumber vpn key name objid objectid "},
    NamesOfKind{{Role::kAddress, true}, " address addr vaddr virtualaddress "},
    NamesOfKind{{Role::kSize, true}, " size bytes length "},
    NamesOfKind{{Role::kOperation, true},
                " op operation rw r/w write iswrite "},
    NamesOfKind{{Role::kProcess, true}, " pid process processid "},
    NamesOfKind{{Role::kPage},
                " id object obj item itemid url block blockid blocknumber "
                "pagenum pageno vpage pfn hash "},
    NamesOfKind{{Role::kAddress},
                " offset byteoffset iooffset va paddr physicaladdress "
                "memoryaddress memaddr "},
    NamesOfKind{{Role::kAddress, false, true},
                " lba lbn sector startsector blkno "},
    NamesOfKind{{Role::kSize},
                " len iosize objsize objectsize requestsize valuesize nbytes "
                "sizebytes "},
    NamesOfKind{{Role::kSize, false, true},
                " sectors nsectors nrsectors sectorcount "},
    NamesOfKind{{Role::kOperation},
                " opcode optype opname type iotype accesstype access mode "
                "action cmd command readwrite rwbs "},
    NamesOfKind{{Role::kProcess},
                " disk diskid disknumber device deviceid dev volume volumeid "
                "asu lun asid proc procid file fileid "},
    NamesOfKind{{Role::kRepeats}, " opcount count repeat repeats repeatcount "},
    NamesOfKind{{},
                " time timestamp ts cycle latency response responsetime ttl "
                "version index seq step pc ip thread tid cpu cost keysize "},
};

}  // namespace

NameHint HintOfName(absl::string_view name) {
  const std::string word = " " +
                           absl::AsciiStrToLower(absl::StrReplaceAll(
                               name, {{" ", ""}, {"_", ""}, {"-", ""}})) +
                           " ";
  for (auto [hint, names] : kNamesOfKinds) {
    hint.is_known = true;
    if (absl::StrContains(names, word)) return hint;
  }
  return {};
}

}  // namespace pagesim
