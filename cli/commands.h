// The subcommands, one file each. The first argument is the command's name.

#ifndef PAGESIM_CLI_COMMANDS_H_
#define PAGESIM_CLI_COMMANDS_H_

#include <span>

#include "absl/status/status.h"

namespace pagesim {

absl::Status RunCommand(std::span<char*> arguments);
absl::Status SizeCommand(std::span<char*> arguments);
absl::Status BlameCommand(std::span<char*> arguments);
absl::Status InfoCommand(std::span<char*> arguments);
absl::Status RecordCommand(std::span<char*> arguments);
absl::Status GenerateCommand(std::span<char*> arguments);
absl::Status ConvertCommand(std::span<char*> arguments);
absl::Status CurveCommand(std::span<char*> arguments);
absl::Status ListUpdateCommand(std::span<char*> arguments);
absl::Status MergeCommand(std::span<char*> arguments);
absl::Status ExplainCommand(std::span<char*> arguments);
absl::Status QuizCommand(std::span<char*> arguments);
absl::Status NewPolicyCommand(std::span<char*> arguments);
absl::Status GradeCommand(std::span<char*> arguments);
absl::Status OstepCommand(std::span<char*> arguments);
absl::Status ReportCommand(std::span<char*> arguments);
absl::Status BoundsCommand(std::span<char*> arguments);
absl::Status AdversaryCommand(std::span<char*> arguments);
absl::Status WorstCaseCommand(std::span<char*> arguments);
absl::Status DemoCommand(std::span<char*> arguments);
absl::Status PoliciesCommand(std::span<char*> arguments);

}  // namespace pagesim

#endif  // PAGESIM_CLI_COMMANDS_H_
