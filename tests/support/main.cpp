#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>

#include <cstdlib>
#include <optional>

#include "support/scratch.hpp"

namespace {

/// Keeps every test, and what it starts, out of the home folder. Each begins with no progress.
class AwayFromHome : public doctest::IReporter {
 public:
  explicit AwayFromHome(const doctest::ContextOptions& /*options*/) {}

  void test_run_start() override { setenv("XDG_CACHE_HOME", LIFELINE_TEST_CACHE, 1); }
  void test_case_start(const doctest::TestCaseData& /*test*/) override {
    setenv("XDG_STATE_HOME", state_.emplace().path().c_str(), 1);
  }
  void test_case_reenter(const doctest::TestCaseData& test) override { test_case_start(test); }
  void test_case_end(const doctest::CurrentTestCaseStats& /*stats*/) override { state_.reset(); }

  void report_query(const doctest::QueryData& /*query*/) override {}
  void test_run_end(const doctest::TestRunStats& /*stats*/) override {}
  void test_case_exception(const doctest::TestCaseException& /*error*/) override {}
  void test_case_skipped(const doctest::TestCaseData& /*test*/) override {}
  void subcase_start(const doctest::SubcaseSignature& /*subcase*/) override {}
  void subcase_end() override {}
  void log_assert(const doctest::AssertData& /*assertion*/) override {}
  void log_message(const doctest::MessageData& /*message*/) override {}

 private:
  std::optional<lifeline::test::Scratch> state_;
};

REGISTER_LISTENER("away from home", 1, AwayFromHome);

}  // namespace
