#include "theory/markov/zero_sum_game.h"

#include <coin/Clp_C_Interface.h>
#include <dlfcn.h>

#include <cfloat>
#include <memory>

#include "base/status.h"

// A function of Clp, by its name.
#define PAGESIM_CLP(function) \
  reinterpret_cast<decltype(&(function))>(dlsym(ClpLibrary(), #function))

namespace pagesim {
namespace {

// COIN-OR's solver. It is loaded only when it is needed, because it brings
// LAPACK and a Fortran runtime, which would slow the start of every command.
void* ClpLibrary() {
  static void* const library = dlopen("libClp.so.1", RTLD_NOW);
  return library;
}

}  // namespace

absl::Status CheckSolverOfGames() {
  return ClpLibrary() != nullptr
             ? absl::OkStatus()
             : Error(
                   "it needs the solver Clp, and libClp.so.1 was not found; on "
                   "Debian, install coinor-libclp1");
}

// The variables are the chance of each move, and then the highest mean loss.
// There is a constraint for each column, and then one that the chances sum
// to 1.
absl::StatusOr<std::vector<double>> BestMixedStrategy(
    std::span<const double> losses, size_t moves) {
  PAGESIM_RETURN_IF_ERROR(CheckSolverOfGames());
  const int size = static_cast<int>(moves) + 1;
  std::vector<CoinBigIndex> starts = {0};
  std::vector<int> constraints;
  std::vector<double> factors;
  for (size_t variable = 0; variable <= moves; ++variable) {
    for (size_t column = 0; column < moves; ++column) {
      constraints.push_back(static_cast<int>(column));
      factors.push_back(variable < moves ? losses[variable * moves + column]
                                         : -1);
    }
    constraints.push_back(size - 1);
    factors.push_back(variable < moves ? 1 : 0);
    starts.push_back(static_cast<CoinBigIndex>(factors.size()));
  }
  std::vector<double> least_sums(moves, -DBL_MAX);
  least_sums.push_back(1);
  std::vector<double> only_last(moves, 0);
  only_last.push_back(1);

  const std::unique_ptr<Clp_Simplex, decltype(&Clp_deleteModel)> model(
      PAGESIM_CLP(Clp_newModel)(), PAGESIM_CLP(Clp_deleteModel));
  PAGESIM_CLP(Clp_setLogLevel)(model.get(), 0);
  PAGESIM_CLP(Clp_loadProblem)(
      model.get(), size, size, starts.data(), constraints.data(),
      factors.data(), /*collb=*/nullptr, /*colub=*/nullptr,
      /*obj=*/only_last.data(), /*rowlb=*/least_sums.data(),
      /*rowub=*/only_last.data());
  if (PAGESIM_CLP(Clp_dual)(model.get(), 0) != 0)
    return Error("the solver found no answer to a linear programme");
  const double* const chances = PAGESIM_CLP(Clp_getColSolution)(model.get());
  return std::vector<double>(chances, chances + moves);
}

}  // namespace pagesim

#undef PAGESIM_CLP
