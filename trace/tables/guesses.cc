#include "trace/tables/guesses.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "trace/tables/column_profile.h"
#include "trace/tables/operation_words.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

constexpr uint64_t kSectorBytes = 512;

// A guess in the making. Each step takes one and gives its variations, with the
// odds multiplied by how likely each is. The factors are rough judgements that
// only order the offers: 2 is likelier, and 0.1 is unlikely.
struct Guess {
  Offer offer;
  std::vector<size_t> used = {};
};

class Guesser {
 public:
  Guesser(const Table& table, const ReadOptions& options)
      : table_(table), options_(options) {
    constexpr size_t kMostColumnsGuessed = 32;
    while (profiles_.size() < std::min(table.narrowest(), kMostColumnsGuessed))
      profiles_.emplace_back(table, profiles_.size());
  }

  std::vector<Guess> All() const {
    Guess given{{options_, ""}};
    if (!options_.format.empty()) given.offer.reading.format = "csv";
    for (const std::string* value : options_.columns.All())
      given.used.push_back(ColumnNamed(*value));
    std::vector<Guess> guesses = {given};
    for (const auto step : {&Guesser::Keys, &Guesser::Operations,
                            &Guesser::Sizes, &Guesser::Processes}) {
      std::vector<Guess> next;
      for (const Guess& guess : guesses) (this->*step)(guess, next);
      std::ranges::stable_sort(next, std::greater(), [](const Guess& guess) {
        return guess.offer.odds;
      });
      constexpr size_t kMostGuesses = 12;
      next.resize(std::min(next.size(), kMostGuesses));
      guesses = std::move(next);
    }
    return guesses;
  }

 private:
  using Kind = ColumnProfile::Kind;

  // One past the last if there is none.
  size_t ColumnNamed(const std::string& value) const {
    size_t column = 0;
    while (column < profiles_.size() && value != absl::StrCat(column + 1) &&
           !absl::EqualsIgnoreCase(value, table_.AsFlagValue(column)))
      ++column;
    return column;
  }

  template <typename Visit>
  void ForEachUnused(const Guess& guess, Visit visit) const {
    for (size_t column = 0; column < profiles_.size(); ++column) {
      if (std::ranges::count(guess.used, column) == 0)
        visit(column, profiles_[column]);
    }
  }

  Reading& Use(const Guess& guess, size_t column, std::string Columns::* role,
               const char* contents, double odds,
               std::vector<Guess>& next) const {
    Offer& offer = next.emplace_back(guess).offer;
    next.back().used.push_back(column);
    offer.reading.columns.*role = table_.AsFlagValue(column);
    offer.odds *= odds;
    absl::StrAppend(&offer.about, offer.about.empty() ? "" : ", ", contents,
                    " in ", offer.about.empty() ? "column " : "", column + 1);
    return offer.reading;
  }

  // Keys vary, are large, and do not just rise.
  static double OddsOfKeys(const ColumnProfile& profile) {
    if (profile.hint.names_pages()) return profile.rises ? 20 : 1000;
    if (profile.kind == Kind::kReal || profile.LooksLikeOperations()) return 0;
    const double variety =
        std::min(0.5, static_cast<double>(profile.values.size() - 1) /
                          static_cast<double>(profile.cells));
    const double bits = profile.is_whole_number()
                            ? std::log2(static_cast<double>(profile.most) + 2)
                            : 24;
    return (0.01 + variety) * bits *
           (profile.kind == Kind::kDecimal || profile.kind == Kind::kWords
                ? 1
                : 4) *
           (profile.rises ? 0.1 : 1) * (profile.LooksLikeSizes() ? 0.2 : 1) *
           (profile.hint.is_known ? 0.01 : 1);
  }

  // The odds that a column holds addresses, where page numbers have odds of 1.
  double OddsOfAddresses(const ColumnProfile& profile) const {
    if (profile.hint.names_pages())
      return profile.hint.role == Role::kPage ? 0.05
             : profile.hint.is_binding        ? 20
                                              : 2;
    if (profile.most < options_.page_size.value_or(kDefaultPageSize))
      return 0.02;
    const bool is_aligned = profile.common_divisor % 4 == 0;
    const bool is_spread = profile.values.size() * 10 >= profile.cells * 7;
    return options_.page_size || profile.kind != Kind::kDecimal || is_aligned ||
                   is_spread
               ? 2
               : 0.6;
  }

  bool HasSizesOfDiskRequests() const {
    return std::ranges::any_of(profiles_, [](const ColumnProfile& profile) {
      return profile.LooksLikeSectorCounts() ||
             (profile.LooksLikeSizes() && profile.most >= kSectorBytes);
    });
  }

  void Keys(const Guess& guess, std::vector<Guess>& next) const {
    const Columns& given = options_.columns;
    if (!given.page.empty() || !given.address.empty())
      return next.push_back(guess);
    const bool has_named_keys =
        std::ranges::any_of(profiles_, [](const ColumnProfile& profile) {
          return profile.hint.is_binding && profile.hint.names_pages();
        });
    ForEachUnused(guess, [&](size_t column, const ColumnProfile& profile) {
      const double odds = profile.cells == 0 ? 0 : OddsOfKeys(profile);
      if (odds == 0 || (has_named_keys && !profile.hint.names_pages())) return;
      const auto use = [&](std::string Columns::* role, const char* contents,
                           double share) -> Reading& {
        return Use(guess, column, role, contents, odds * share, next);
      };
      if (!profile.is_whole_number() || options_.text_keys) {
        const bool is_text = table_.Share(column, IsNumeric) < 0.5;
        if (is_text || options_.text_keys || profile.hint.names_pages() ||
            std::ranges::count_if(profile.values, IsDecimal) + 1 <
                std::ssize(profile.values))
          use(&Columns::page, "keys", 1).text_keys |= !is_text;
        return;
      }
      const double addresses = OddsOfAddresses(profile);
      const bool is_hex = profile.kind == Kind::kBareHex;
      const bool may_be_hex =
          profile.kind != Kind::kPrefixedHex && options_.radix == 0;
      if (may_be_hex)
        use(&Columns::address, "hex addresses",
            addresses * (is_hex || profile.is_zero_padded ? 1.1 : 0.05))
            .radix = 16;
      if (is_hex && may_be_hex) {
        use(&Columns::page, "hex page numbers", 1).radix = 16;
        return;
      }
      const bool are_sectors = profile.hint.counts_sectors ||
                               (HasSizesOfDiskRequests() &&
                                profile.common_divisor % kSectorBytes != 0);
      if (are_sectors)
        use(&Columns::address, "sectors", addresses * 1.2).address_unit =
            kSectorBytes;
      use(&Columns::address, "addresses",
          addresses * (profile.hint.counts_sectors ? 0.02
                       : are_sectors               ? 0.2
                                                   : 1));
      // A size of 8 may be sectors as well as bytes.
      if (!are_sectors &&
          std::ranges::any_of(profiles_,
                              [](const ColumnProfile& other) {
                                return other.LooksLikeSizes() &&
                                       other.most < kSectorBytes &&
                                       other.common_divisor % 8 == 0;
                              }) &&
          profile.kind == Kind::kDecimal)
        use(&Columns::address, "sectors", addresses * 0.7).address_unit =
            kSectorBytes;
      use(&Columns::page, "page numbers", 1);
    });
  }

  static bool SoundsLikeWrite(const std::string& word) {
    const std::string lower = absl::AsciiStrToLower(word);
    return (lower.size() <= 2 && lower.starts_with('w')) ||
           OperationWords().Of(word) == Operation::kWrite ||
           std::ranges::any_of(std::array{"wr", "store", "set", "put", "del"},
                               [&](const char* part) {
                                 return absl::StrContains(lower, part);
                               });
  }

  // The words that seem to mean a write, if the column has a few unusual ones.
  static std::vector<std::string> UnusualWrites(const ColumnProfile& profile) {
    constexpr size_t kMostWords = 8;
    std::vector<std::string> writes;
    if (profile.kind == Kind::kWords && profile.values.size() <= kMostWords &&
        !profile.is_constant() && !profile.LooksLikeOperations())
      std::ranges::copy_if(profile.values, std::back_inserter(writes),
                           SoundsLikeWrite);
    return writes;
  }

  void Operations(const Guess& guess, std::vector<Guess>& next) const {
    next.push_back(guess);
    if (!options_.read_words.empty() || !options_.write_words.empty()) return;
    const size_t without = next.size() - 1;
    for (size_t column = 0; column < profiles_.size(); ++column) {
      const ColumnProfile& profile = profiles_[column];
      const bool is_used = std::ranges::count(guess.used, column) > 0;
      const std::vector<std::string> writes = UnusualWrites(profile);
      const bool is_named = profile.hint.role == Role::kOperation;
      const auto use = [&](double odds) -> Reading& {
        return Use(guess, column, &Columns::operation, "operations", odds,
                   next);
      };
      if (is_used || !options_.columns.operation.empty()) {
        if (column == ColumnNamed(options_.columns.operation) &&
            !writes.empty())
          use(2).write_words = writes;
      } else if (is_named && profile.hint.is_binding &&
                 profile.kind != Kind::kDecimal &&
                 !profile.LooksLikeOperations() && writes.empty()) {
        // To leave the column out would only hide its unknown words.
        next[without].offer.odds = 0;
      } else if (profile.LooksLikeOperations() || !writes.empty()) {
        use(1).write_words = writes;
        next[without].offer.odds = 0;
      } else if (profile.kind == Kind::kDecimal && profile.most == 1 &&
                 (is_named ||
                  (!profile.hint.is_known && !profile.is_constant() &&
                   std::ranges::none_of(
                       profiles_, &ColumnProfile::LooksLikeOperations)))) {
        use(is_named ? 4 : 0.9);
      }
    }
  }

  void Sizes(const Guess& guess, std::vector<Guess>& next) const {
    next.push_back(guess);
    const Reading& reading = guess.offer.reading;
    if (reading.columns.address.empty() || !reading.columns.size.empty())
      return;
    const size_t without = next.size() - 1;
    ForEachUnused(guess, [&](size_t column, const ColumnProfile& profile) {
      if (profile.hint.is_known ? profile.hint.role != Role::kSize
                                : !profile.LooksLikeSizes() &&
                                      !(profile.LooksLikeSectorCounts() &&
                                        reading.address_unit == kSectorBytes))
        return;
      const bool are_sectors = profile.hint.counts_sectors ||
                               (reading.address_unit == kSectorBytes &&
                                profile.common_divisor % kSectorBytes != 0);
      Use(guess, column, &Columns::size, "sizes", 1, next).size_unit =
          are_sectors ? kSectorBytes : reading.size_unit;
      next[without].offer.odds =
          guess.offer.odds * (profile.hint.is_known ? 0 : 0.3);
    });
  }

  size_t KeyColumnOf(const Guess& guess) const {
    const Columns& columns = guess.offer.reading.columns;
    return ColumnNamed(columns.page.empty() ? columns.address : columns.page);
  }

  void Processes(const Guess& guess, std::vector<Guess>& next) const {
    next.push_back(guess);
    if (!options_.columns.process.empty()) return;
    const size_t without = next.size() - 1;
    ForEachUnused(guess, [&](size_t column, const ColumnProfile& profile) {
      if (profile.hint.is_known ? profile.hint.role != Role::kProcess
                                : !profile.LooksLikeProcesses())
        return;
      // A process is usually given before the address that it qualifies.
      const bool is_likely = profile.hint.is_known ||
                             (!profile.rises && column < KeyColumnOf(guess));
      Use(guess, column, &Columns::process, "processes", is_likely ? 1 : 0.55,
          next);
      next[without].offer.odds =
          guess.offer.odds * (profile.hint.is_known ? 0.1 : 0.6);
    });
  }

  const Table& table_;
  const ReadOptions& options_;
  std::vector<ColumnProfile> profiles_;
};

}  // namespace

std::vector<Offer> GuessColumns(const Sample& sample,
                                const ReadOptions& options) {
  const Table table(sample, options.columns, Table::kAnyDelimiter);
  std::vector<Offer> offers;
  if (table.width() < 2) return offers;
  const std::vector<Guess> guesses = Guesser(table, options).All();
  for (const Guess& guess : guesses) {
    // One that is far less likely than the best would only mislead.
    if (guess.offer.odds * 12 <= guesses[0].offer.odds ||
        guess.offer.about.empty())
      continue;
    offers.push_back(guess.offer);
    offers.back().odds /= guesses[0].offer.odds;
  }
  return offers;
}

}  // namespace pagesim
