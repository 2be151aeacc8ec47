// Traces that a test spells out, event by event.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <string_view>
#include <vector>

#include "layout/findings.hpp"
#include "replay/reader.hpp"

namespace lifeline::test {

inline constexpr std::string_view kEnds = "{'event':'searched'}\n{'event':'exit','status':0}";

/// `events` has one a line, with single quotes for double ones. They follow the call of main.
inline replay::Trace trace_of(std::string_view events, std::string_view end = kEnds) {
  std::string text = "{'lifeline':1}\n{'event':'call','function':'main'}\n";
  text.append(events).append("\n").append(end).append("\n");
  for (char& letter : text) letter = letter == '\'' ? '"' : letter;
  return replay::read_trace(text, "trace");
}

/// "leak 4 x3" for a leak at line 4 that happens three times.
inline std::vector<std::string> summary_of(const replay::Trace& trace) {
  std::vector<std::string> lines;
  for (const layout::Finding& finding : layout::findings_of(trace)) {
    lines.push_back(std::string(finding.kind) + " " + std::to_string(finding.place.line) + " x" +
                    std::to_string(finding.count));
  }
  return lines;
}

inline layout::Finding only_finding_of(const replay::Trace& trace) {
  const std::vector<layout::Finding> findings = layout::findings_of(trace);
  REQUIRE(findings.size() == 1);
  return findings[0];
}

/// The events of `new TYPE` at `line`, for a type with no constructor.
inline std::string allocation(int id, const std::string& type, int line,
                              const std::string& allocator = "") {
  const std::string keys = "'id':" + std::to_string(id) + ",'line':" + std::to_string(line);
  return "{'event':'object'," + keys + ",'type':'" + type + "','name':'" +
         (allocator.empty() ? "new" : allocator) + " " + type +
         "','origin':'allocation','storage':'heap','trivial':true}\n{'event':'begin'," + keys +
         ",'step':'new-instance','size':8,'allocator':'" + allocator +
         "'}\n{'event':'end'}\n{'event':'appear'," + keys + "}\n";
}

/// The events of its `delete`. `more` has further keys of the step, each after a comma.
inline std::string deletion(int id, int line, const std::string& more = "") {
  const std::string keys =
      "'id':" + std::to_string(id) + ",'cause':'free','line':" + std::to_string(line);
  return "{'event':'begin','step':'free-instance'," + keys + more + "}\n{'event':'expire'," + keys +
         "}\n{'event':'end'}\n";
}

using Texts = std::vector<std::string>;
using doctest::Contains;

}  // namespace lifeline::test
