#include "report/theorem_report.h"

#include <numeric>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "base/text.h"
#include "report/layout.h"
#include "report/results.h"
#include "report/row_writer.h"

namespace pagesim {
namespace {

std::string WithMargin(double mean, double margin, int decimals) {
  return margin > 0
             ? absl::StrFormat("%.*f+-%.*f", decimals, mean, decimals, margin)
             : absl::StrFormat("%.*f", decimals, mean);
}

std::string AsData(std::span<const Record> records, OutputForm form,
                   absl::string_view members = "") {
  return form == OutputForm::kJson ? AsJson(records, members) : AsCsv(records);
}

Record RecordOf(const MeasuredBound& measured) {
  const Bound& bound = measured.bound;
  Record record = {
      {"subject", bound.subject},
      {"kind", bound.kind == Bound::Kind::kLower ? "lower" : "upper"},
      {"bound", bound.value},
      {"formula", bound.formula},
      {"source", bound.source},
      {"conditions", bound.conditions}};
  if (const auto& ratio = measured.ratio) {
    record.emplace_back("measured", ratio->mean);
    if (ratio->trials > 1)
      record.emplace_back("measured_margin", ratio->margin);
  }
  return record;
}

Record RecordOf(const RunConfig& run, Lookahead lookahead,
                uint64_t opt_frames) {
  return {{"policy", run.policy.arguments.label()},
          {"frames", run.frames},
          {"opt_frames", opt_frames},
          {"lookahead", lookahead.size},
          {"lookahead_model", kLookaheadModelNames[Index(lookahead.model)]}};
}

std::string Contestant(const RunConfig& run, Lookahead lookahead,
                       uint64_t opt_frames) {
  return absl::StrCat(
      Printable(run.policy.arguments.label()), " with ",
      Counted(run.frames, "frame"),
      lookahead.size > 0
          ? absl::StrCat(" and ", kLookaheadModelNames[Index(lookahead.model)],
                         " lookahead ", lookahead.size)
          : "",
      opt_frames != run.frames ? absl::StrCat(", against opt with ", opt_frames)
                               : "");
}

}  // namespace

std::string FormatBounds(std::span<const MeasuredBound> bounds,
                         const std::string& setting, OutputForm form) {
  std::vector<Record> records;
  std::vector<Column> columns = {{"algorithm", {}, true},
                                 {"ratio", {}},
                                 {"measured", {}},
                                 {"by", {}, true}};
  bool has_measures = false;
  for (const MeasuredBound& measured : bounds) {
    const auto& [bound, ratio] = measured;
    records.push_back(RecordOf(measured));
    has_measures |= ratio.has_value();
    columns[0].cells.push_back(bound.subject);
    columns[1].cells.push_back(absl::StrFormat(
        "%s %.3f",
        bound.kind == Bound::Kind::kLower ? ">=" : "<=", bound.value));
    columns[2].cells.push_back(ratio ? WithMargin(ratio->mean, ratio->margin, 3)
                                     : "-");
    columns[3].cells.push_back(absl::StrCat(
        bound.formula, ": ", bound.source,
        bound.conditions.empty()
            ? ""
            : "; " + absl::StrReplaceAll(
                         bound.conditions,
                         {{" <= ", "<="}, {" >= ", ">="}, {" = ", "="}})));
  }
  if (form != OutputForm::kTable) return AsData(records, form);
  if (bounds.empty())
    return Wrapped("The papers prove no bound for " + setting + ".");
  if (!has_measures) columns.erase(columns.begin() + 2);
  return Wrapped(setting) + '\n' +
         TabulatedWithProse(std::move(columns), kScreenWidth) +
         (has_measures ? "\nA bound allows an additive constant, so a short "
                         "trace may exceed it.\n"
                       : "");
}

std::string FormatGame(const Game& game, const GameResult& result,
                       OutputForm form) {
  const uint64_t warmup = game.run.frames;
  const uint64_t references = result.accesses.size() - warmup;
  const double ratio = RatioOfCosts(result.loads.mean, result.opt_loads.mean);
  const char* name = kAdversaryNames[Index(game.adversary)];
  Record record = RecordOf(game.run, result.lookahead, game.opt_frames);
  record.insert(record.end(), {{"adversary", name},
                               {"seed", game.run.seed},
                               {"warmup", warmup},
                               {"references", references}});
  const bool has_costs = !result.costs.empty();
  std::ranges::move(has_costs
                        ? Record{{"trials", game.trials},
                                 {"mean_cost", result.loads.mean},
                                 {"mean_cost_margin", result.loads.margin}}
                        : FieldsOf(result.loads),
                    std::back_inserter(record));
  record.insert(record.end(), {{has_costs ? "mean_opt_cost" : "mean_opt_loads",
                                result.opt_loads.mean},
                               {"ratio", ratio},
                               {"bound", result.bound.value},
                               {"source", result.bound.source}});
  if (form != OutputForm::kTable) return AsData({&record, 1}, form);

  const int decimals = game.trials > 1 || has_costs ? 2 : 0;
  const auto line = [](const char* label, const std::string& text) {
    return Wrapped(text, label, 11);
  };
  return absl::StrCat(
      Wrapped(absl::StrCat(
          "The ", name, " adversary plays ",
          Contestant(game.run, result.lookahead, game.opt_frames), ": ",
          Counted(references, "reference"), " after a warm-up of ", warmup,
          game.trials > 1 ? ", in each of " + Counted(game.trials, "trial")
                          : "",
          ".")),
      "\n",
      line(has_costs ? "cost" : "loads",
           WithMargin(result.loads.mean, result.loads.margin, decimals)),
      line("opt's", WithMargin(result.opt_loads.mean, result.opt_loads.margin,
                               decimals)),
      line("ratio", absl::StrFormat("%.3f", ratio)),
      line("bound",
           absl::StrFormat("%.3f = %s: %s", result.bound.value,
                           result.bound.formula, result.bound.source)));
}

std::string FormatWorstCase(const WorstCaseSearch& search,
                            const WorstCase& worst, OutputForm form) {
  const bool is_bounded = worst.opt_loads > 0;
  const uint64_t common = std::gcd(worst.loads, worst.opt_loads);
  const std::string fraction =
      !is_bounded
          ? "unbounded"
          : absl::StrCat(worst.loads / common,
                         worst.opt_loads == common
                             ? ""
                             : absl::StrCat("/", worst.opt_loads / common));
  const std::string prefix = absl::StrJoin(worst.prefix, " ");
  const std::string cycle = absl::StrJoin(worst.cycle, " ");
  if (form == OutputForm::kTable) {
    return absl::StrCat(
        Wrapped(absl::StrCat(
            "On ", search.pages, " pages, the competitive ratio of ",
            Contestant(search.run, search.run.lookahead, search.opt_frames),
            " is ", fraction, ".")),
        "\n", prefix.empty() ? "" : Wrapped(prefix, "prefix", 8),
        Wrapped(cycle, "cycle", 8), "\n",
        Wrapped(absl::StrCat("Each turn of the cycle costs it ",
                             Counted(worst.loads, "load"), ", and opt ",
                             worst.opt_loads, ". The search covered ",
                             Counted(worst.states, "state"), ".")));
  }
  Record record = RecordOf(search.run, search.run.lookahead, search.opt_frames);
  record.insert(record.end(), {{"pages", search.pages},
                               {"exact_ratio", fraction},
                               {"cycle_loads", worst.loads},
                               {"cycle_opt_loads", worst.opt_loads},
                               {"states", worst.states},
                               {"prefix", prefix},
                               {"cycle", cycle}});
  std::string ratio = is_bounded ? "" : "null";
  if (is_bounded)
    Field("", static_cast<double>(worst.loads) /
                  static_cast<double>(worst.opt_loads))
        .AppendTo(ratio);
  return AsData(
      {&record, 1}, form,
      absl::StrFormat(
          R"("ratio":%s,"unbounded":%s,"prefix":[%s],"cycle":[%s],)", ratio,
          is_bounded ? "false" : "true", absl::StrJoin(worst.prefix, ","),
          absl::StrJoin(worst.cycle, ",")));
}

}  // namespace pagesim
