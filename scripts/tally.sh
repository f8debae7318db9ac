# shellcheck shell=bash
# Runs tests and checks, and counts their results. scripts/test and
# scripts/check read this file.

passed=0
failed=0

count_matches() {
  find "$1/" -name test.xml -exec cat {} + | grep --count "$2" || true
}

# TARGET [BAZEL FLAG...]. Each test case counts once.
run_tests() {
  local status=0 logs cases failures
  logs=$(bazel info "${@:2}" bazel-testlogs 2>/dev/null)
  mkdir -p "$logs"
  # A test that no longer builds must not be counted from an old report.
  find "$logs/" -name test.xml -delete
  # A cached result would not bring its report back.
  bazel test --keep_going --noshow_progress --nocache_test_results "${@:2}" "$1" || status=$?
  cases=$(count_matches "$logs" '<testcase .*status="run"')
  # A case that passes is an element with nothing in it.
  failures=$((cases - $(count_matches "$logs" '<testcase .*status="run".*/>$')))
  passed=$((passed + cases - failures))
  failed=$((failed + (status != 0 && failures == 0 ? 1 : failures)))
}

# COMMAND... It counts once.
run_check() {
  echo "$*"
  if "$@"; then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
  fi
}

give_verdict() {
  echo "$passed passed, $failed failed"
  ((failed == 0))
}
