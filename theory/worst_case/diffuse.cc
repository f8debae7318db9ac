#include "theory/worst_case/diffuse.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace pagesim {

DiffuseGame::DiffuseGame(const WorstCaseSearch& search, double most_chance)
    : search_(search),
      most_chance_(most_chance),
      policy_(search.run, search.run.frames + 2),
      states_{{0, {}, {static_cast<uint32_t>(search.pages)}}} {}

bool DiffuseGame::Build(ProgressPart progress) {
  const size_t bytes_of_a_state = 250 + 16 * search_.run.frames;
  for (size_t from = 0; from < states_.size(); ++from) {
    progress.Reach(from);
    const State state = states_[from];
    const auto named = static_cast<uint32_t>(state.layers.size());
    for (uint32_t label = 0; label < named; ++label) AddChoice(state, label, 1);
    for (uint32_t layer = 0; layer < state.unnamed.size(); ++layer) {
      if (state.unnamed[layer] == 0) continue;
      State with_name = state;
      --with_name.unnamed[layer];
      with_name.layers.push_back(layer);
      AddChoice(std::move(with_name), named, state.unnamed[layer]);
    }
    first_choice_.push_back(choices_.size());
    loads_.push_back(policy_.node(state.node).loads);
    if (policy_.bytes() + states_.size() * bytes_of_a_state +
            choices_.capacity() * sizeof(Choice) >
        search_.memory_bytes)
      return false;
  }
  states_ = {};
  index_of_ = {};
  return true;
}

void DiffuseGame::AddChoice(State state, uint32_t label, uint32_t pages) {
  const bool faults_optimum = state.layers[label] == 0;
  RequestInLayers(state, label);
  const PolicyGraph::Edge edge = policy_.EdgeThatPromises(state.node, label);
  State next = {edge.to, std::vector<uint32_t>(policy_.node(edge.to).named),
                state.unnamed};
  for (size_t old = 0; old < state.layers.size(); ++old) {
    if (edge.labels[old] < next.layers.size()) {
      next.layers[edge.labels[old]] = state.layers[old];
    } else {
      ++next.unnamed[state.layers[old]];
    }
  }
  const auto [entry, is_new] = index_of_.try_emplace(
      Key(next.node, next.layers, next.unnamed), states_.size());
  if (is_new) states_.push_back(std::move(next));
  choices_.push_back({entry->second, pages, faults_optimum});
}

void DiffuseGame::RequestInLayers(State& state, uint32_t label) const {
  const auto last = static_cast<uint32_t>(state.unnamed.size() - 1);
  const uint32_t own = state.layers[label];
  if (own > 0 || last == search_.opt_frames) {
    const uint32_t merged = own > 0 ? own : last;
    for (uint32_t& layer : state.layers) layer -= layer >= merged ? 1U : 0U;
    state.unnamed[merged - 1] += state.unnamed[merged];
    state.unnamed.erase(state.unnamed.begin() + merged);
  }
  state.layers[label] = static_cast<uint32_t>(state.unnamed.size());
  state.unnamed.push_back(0);
}

std::optional<double> DiffuseGame::Ratio() {
  constexpr double kDecimals = 1e4;
  values_.assign(states(), 0);
  double low = 0;
  double high = 2;
  while (CanExceed(high)) {
    if (high >= DiffuseRatio::kLargest) return std::nullopt;
    low = std::exchange(high, 2 * high);
  }
  while (high - low > 0.1 / kDecimals) {
    const double middle = (low + high) / 2;
    (CanExceed(middle) ? low : high) = middle;
  }
  return std::round((low + high) / 2 * kDecimals) / kDecimals;
}

// Value iteration. The mean earning lies between the least and the greatest
// gain of a state, and the greatest falls towards it.
bool DiffuseGame::CanExceed(double ratio) {
  constexpr double kRounding = 1e-10;
  constexpr int kMostPasses = 100'000;
  std::vector<double> gains(states());
  for (int pass = 0; pass < kMostPasses; ++pass) {
    for (size_t state = 0; state < states(); ++state)
      gains[state] =
          loads_[state] + BestMeanValue(state, ratio) - values_[state];
    const auto [least, most] = std::ranges::minmax(gains);
    if (least > kRounding || most <= kRounding) return most > kRounding;
    // Half a step, or the values on a cycle would never settle.
    for (size_t state = 0; state < states(); ++state)
      values_[state] += (gains[state] - gains[0]) / 2;
  }
  return true;
}

// The adversary gives the most that it may to the pages that earn it most.
double DiffuseGame::BestMeanValue(size_t state, double ratio) {
  ranked_.clear();
  for (size_t at = first_choice_[state]; at < first_choice_[state + 1]; ++at) {
    const auto& [to, pages, faults_optimum] = choices_[at];
    ranked_.emplace_back(values_[to] - (faults_optimum ? ratio : 0), pages);
  }
  std::ranges::sort(ranked_, std::greater());
  double mean = 0;
  double rest = 1;
  for (const auto& [value, pages] : ranked_) {
    const double chance = std::min(rest, most_chance_ * pages);
    mean += chance * value;
    rest -= chance;
  }
  return mean;
}

}  // namespace pagesim
