#pragma once

#include <cstddef>
#include <string_view>

namespace lifeline::detail {

template <class T>
constexpr std::string_view signature() {
#if defined(_MSC_VER) && !defined(__clang__)
  return __FUNCSIG__;
#else
  return __PRETTY_FUNCTION__;
#endif
}

/// Drops the scopes that nobody could type: an unnamed namespace or an enclosing function.
constexpr std::string_view without_unnamed_scopes(std::string_view name) {
  for (const std::string_view keyword : {"class ", "struct "}) {
    if (name.starts_with(keyword)) name.remove_prefix(keyword.size());
  }
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (name[i] == '<') ++depth;
    if (name[i] == '>') --depth;
    const std::string_view scope = name.substr(0, i);
    const bool unnamed = scope.ends_with(')') || scope.ends_with('}') || scope.ends_with('\'') ||
                         scope.ends_with(")>") || scope.ends_with(") const");
    if (depth == 0 && unnamed && name.substr(i, 2) == "::") start = i + 2;
  }
  return name.substr(start);
}

template <class T>
constexpr std::string_view qualified_name() {
  constexpr std::string_view kSample = signature<double>();
  constexpr std::size_t kBefore = kSample.find("double");
  constexpr std::size_t kAround = kSample.size() - std::string_view("double").size();
  return without_unnamed_scopes(signature<T>().substr(kBefore, signature<T>().size() - kAround));
}

/// For a template of Lifeline's own: `ObjectList<Book>`.
template <class T>
constexpr std::string_view library_name() {
  return qualified_name<T>().substr(std::string_view("lifeline::").size());
}

/// The name of `T` as its author wrote it, without RTTI.
template <class T>
inline constexpr std::string_view kTypeName = qualified_name<T>();

}  // namespace lifeline::detail
