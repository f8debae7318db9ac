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

const char* ModelName(Lookahead lookahead, bool counts_positions = false) {
  return counts_positions ? "positional"
                          : kLookaheadModelNames[Index(lookahead.model)];
}

Record RecordOf(const RunConfig& run, const char* model, uint64_t opt_frames) {
  return {{"policy", run.policy.arguments.label()},
          {"frames", run.frames},
          {"opt_frames", opt_frames},
          {"lookahead", run.lookahead.size},
          {"lookahead_model", model}};
}

std::string Contestant(const RunConfig& run, const char* model) {
  return absl::StrCat(
      Printable(run.policy.arguments.label()), " with ",
      Counted(run.frames, "frame"),
      run.lookahead.size > 0
          ? absl::StrCat(" and ", model, " lookahead ", run.lookahead.size)
          : "");
}

std::string Contest(const RunConfig& run, const char* model,
                    uint64_t opt_frames) {
  return absl::StrCat(Contestant(run, model),
                      opt_frames != run.frames
                          ? absl::StrCat(", against opt with ", opt_frames)
                          : "");
}

std::string Score(const char* label, const std::string& own,
                  const std::string& opts, double ratio, const Bound& bound) {
  const auto line = [](const char* name, const std::string& text) {
    return Wrapped(text, name, 11);
  };
  return absl::StrCat(
      line(label, own), line("opt's", opts),
      line("ratio", absl::StrFormat("%.3f", ratio)),
      line("bound", absl::StrFormat("%.3f = %s: %s", bound.value, bound.formula,
                                    bound.source)));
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
                         "trace may exceed it. For a\nrandomised algorithm, "
                         "the bound is on the mean of many --trials.\n"
                       : "");
}

std::string FormatGame(const Game& game, const GameResult& result,
                       OutputForm form) {
  const uint64_t warmup = result.warmup;
  const char* model = ModelName(result.lookahead, result.counts_positions);
  const uint64_t references = result.accesses.size() - warmup;
  const double ratio = RatioOfCosts(result.loads.mean, result.opt_loads.mean);
  const char* name = kAdversaryNames[Index(game.adversary)];
  Record record = RecordOf(game.run, model, game.opt_frames);
  if (game.reorder) record.emplace_back("reorder", *game.reorder);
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
  return absl::StrCat(
      Wrapped(absl::StrCat(
          "The ", name, " adversary plays ",
          Contest(game.run, model, game.opt_frames), ": ",
          Counted(references, "reference"),
          game.reorder
              ? absl::StrCat(", which opt may reorder within ", *game.reorder)
              : absl::StrCat(" after a warm-up of ", warmup),
          game.trials > 1 ? ", in each of " + Counted(game.trials, "trial")
                          : "",
          ".")),
      "\n",
      Score(
          has_costs ? "cost" : "loads",
          WithMargin(result.loads.mean, result.loads.margin, decimals),
          WithMargin(result.opt_loads.mean, result.opt_loads.margin, decimals),
          ratio, result.bound));
}

std::string FormatTaskGame(const TaskGame& game, const TaskGameResult& result,
                           OutputForm form) {
  const double ratio = RatioOfCosts(result.cost, result.opt_cost);
  const Record record = {
      {"policy", kWorkFunction.name},     {"states", result.states},
      {"lookahead", game.lookahead},      {"adversary", "task-system"},
      {"references", game.tasks},         {"mean_cost", result.cost},
      {"mean_opt_cost", result.opt_cost}, {"ratio", ratio},
      {"bound", result.bound.value},      {"source", result.bound.source}};
  if (form != OutputForm::kTable) return AsData({&record, 1}, form);
  return absl::StrCat(
      Wrapped(absl::StrCat(
          "The task-system adversary plays work-function on n = ",
          result.states, " states: ", Counted(game.tasks, "task"),
          game.lookahead > 0
              ? ", each followed by " + Counted(game.lookahead, "filler")
              : "",
          ".")),
      "\n",
      Score("cost", WithMargin(result.cost, 0, 2),
            WithMargin(result.opt_cost, 0, 2), ratio, result.bound));
}

std::string FormatDiffuseRatio(const WorstCaseSearch& search,
                               const DiffuseRatio& found, OutputForm form) {
  const char* model = ModelName(search.run.lookahead);
  if (form == OutputForm::kTable)
    return Wrapped(absl::StrCat(
        "On ", search.pages, " pages, if none has a chance above ",
        found.most_chance, ", the competitive ratio of ",
        Contest(search.run, model, search.opt_frames), " is ",
        found.ratio ? absl::StrFormat("%.4f", *found.ratio)
                    : absl::StrCat("above ", DiffuseRatio::kLargest,
                                   ", and may be unbounded"),
        ". The search covered ", Counted(found.states, "state"), "."));
  Record record = RecordOf(search.run, model, search.opt_frames);
  record.insert(record.end(), {{"pages", search.pages},
                               {"diffuse", found.most_chance},
                               {"states", found.states}});
  if (found.ratio) record.emplace_back("ratio", *found.ratio);
  return AsData({&record, 1}, form);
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
  const char* model = ModelName(search.run.lookahead);
  const std::optional<RunConfig> rival = search.RivalRun();
  const std::string prefix = absl::StrJoin(worst.prefix, " ");
  const std::string cycle = absl::StrJoin(worst.cycle, " ");
  if (form == OutputForm::kTable) {
    return absl::StrCat(
        Wrapped(absl::StrCat(
            "On ", search.pages, " pages, the competitive ratio of ",
            rival ? absl::StrCat(Contestant(search.run, model), ", against ",
                                 Contestant(*rival, "weak"), ",")
                  : Contest(search.run, model, search.opt_frames),
            " is ", fraction, ".")),
        "\n", prefix.empty() ? "" : Wrapped(prefix, "prefix", 8),
        Wrapped(cycle, "cycle", 8), "\n",
        Wrapped(absl::StrCat(
            "Each turn of the cycle costs it ", Counted(worst.loads, "load"),
            rival ? ", and the other " : ", and opt ", worst.opt_loads,
            ". The search covered ", Counted(worst.states, "state"), ".")));
  }
  Record record = RecordOf(search.run, model, search.opt_frames);
  if (rival)
    record.insert(record.end(), {{"against", rival->policy.arguments.label()},
                                 {"against_lookahead", rival->lookahead.size}});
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
