// Uses of locals, parameters, temporaries and statics that have ended.
#include "generated/patterns.hpp"

namespace lifeline::generated {

std::vector<Pattern> dead_local_patterns() {
  // clang-format off
  return {
{"local-of-ended-block", "use-after-free", R"(
$BLOCK := { | if (total >= 0) { | for (int once = 0; once < 1; ++once) {
$T $outer = $VALUE;
$T* $chosen = &$outer;
---
$BLOCK
  $T inner = $VALUE;
+   $chosen = &inner;
-   *$chosen = inner;
}
---
$USE(*$chosen) // !
)"},

{"array-of-ended-block", "use-after-free", R"(
$ARRAY := $T items[$N] | std::array<$T, $N> items
std::span<$T> $view;
{
-   static $ARRAY = {$VALUES};
+   $ARRAY = {$VALUES};
  $view = items;
}
---
$USE($view[$I]) // !
)"},

{"local-of-ended-call", "use-after-free", R"(
void $choose($T*& out) {
-   static $T local = $VALUE;
+   $T local = $VALUE;
  out = &local;
}
===
$T* $chosen = nullptr;
$choose($chosen);
---
$READ(*$chosen) // !
)"},

{"parameter-kept-by-member", "use-after-free", R"(
struct $viewer {
  const $T* seen;
-   explicit $viewer(const $T& item) : seen(&item) {}
+   explicit $viewer($T item) : seen(&item) {}
};
===
$T $original = $VALUE;
$viewer $watching($original);
---
$READ(*$watching.seen) // !
)"},

{"local-left-by-exception", "use-after-free", R"(
$T $fallback = $VALUE;
$T* $current = &$fallback;
---
try {
  $T attempt = $VALUE;
  $current = &attempt;
  throw std::runtime_error($TEXT);
} catch (const std::exception& error) {
-   $current = &$fallback;
  std::puts(error.what());
}
$READ(*$current) // !
)"},

{"text-in-buffer-of-ended-call", "use-after-free", R"(
$CALL := std::puts($text); | total += std::strlen($text); | std::cout << $text << '\n';
$CALL := total += $text[0];
const char* $describe(int number) {
-   static char buffer[32];
+   char buffer[32];
  std::snprintf(buffer, sizeof buffer, "number %d", number);
  const char* result = buffer;
  return result;
}
===
const char* $text = $describe($N);
$CALL // !
)"},

{"view-of-local-string", "use-after-free", R"(
$CALL := std::cout << $view << '\n'; | total += $view[0]; | total += $view.back();
- std::string $name() {
+ std::string_view $name() {
  std::string text = $TEXT;
  return text;
}
===
auto $view = $name();
---
$CALL // !
)"},

{"view-of-temporary", "use-after-free", R"(
$MAKE := std::string($TEXT) | $stem + ".txt" | $stem.substr(1) | std::to_string(total)
$CALL := std::cout << $view << '\n'; | total += $view[0]; | total += std::string($view).size();
std::string $stem = $TEXT;
- std::string $view = $MAKE;
+ std::string_view $view = $MAKE;
---
$CALL // !
)"},

{"c-str-of-temporary", "use-after-free", R"(
$CALL := std::printf("%s!\n", $letters); | total += std::strlen($letters);
$CALL := std::cout << $letters << '\n';
std::string $title() { return $TEXT; }
===
- const std::string& $kept = $title();
- const char* $letters = $kept.c_str();
+ const char* $letters = $title().c_str();
---
$CALL // !
)"},

{"temporary-through-function", "use-after-free", R"(
const $T& $either(bool first, const $T& a, const $T& b) { return first ? a : b; }
===
$T $named = $VALUE;
- const $T $result = $either(false, $named, $VALUE);
+ const $T& $result = $either(false, $named, $VALUE);
---
$READ($result) // !
)"},

{"temporary-through-max", "use-after-free", R"(
$T $limit = 0;
- const $T $larger = std::max<$T>($limit, $VALUE);
+ const $T& $larger = std::max<$T>($limit, $VALUE);
---
$READ($larger) // !
)", Elements::number},

{"temporary-kept-by-member", "use-after-free", R"(
struct $report {
-   const $T subject;
+   const $T& subject;
  explicit $report(const $T& about) : subject(about) {}
  void print() const {
    $READ(subject) // !
  }
};
===
$report $latest{$VALUE};
---
$latest.print();
)"},

{"element-of-temporary", "use-after-free", R"(
std::vector<$T> $load() { return {$VALUES}; }
===
- const auto $item = $load()[$I];
+ const auto& $item = $load()[$I];
---
$READ($item) // !
)"},

{"capture-of-ended-block", "use-after-free", R"(
std::function<void()> $later;
---
{
  $T local = $VALUE;
-   $later = [=] { $READ(local) };
+   $later = [&] { $READ(local) }; // !
}
---
$later();
)"},

{"capture-of-ended-call", "use-after-free", R"(
$RESULT := auto | std::function<void()>
$RESULT $make_printer() {
  $T local = $VALUE;
-   return [local] {
+   return [&local] {
    $READ(local) // !
  };
}
===
auto $printer = $make_printer();
---
$printer();
)"},

{"capture-of-loop-variable", "use-after-free", R"(
std::vector<std::function<void()>> $tasks;
for (int i = 0; i < $N; ++i) {
  $T item = $VALUE;
-   $tasks.push_back([item] { $READ(item) });
+   $tasks.push_back([&item] { $READ(item) }); // !
}
---
for (const auto& task : $tasks) task();
)"},

{"local-used-by-thread", "use-after-free", R"(
std::mutex $gate;
std::thread $worker;
$gate.lock();
{
  $T local = $VALUE;
-   $worker = std::thread([&$gate, local] {
+   $worker = std::thread([&$gate, &local] {
    std::lock_guard<std::mutex> lock($gate);
    $READ(local) // !
  });
}
$gate.unlock();
$worker.join();
)"},

{"reference-parameter-of-coroutine", "use-after-free", R"(
- Numbers $repeat($T item) {
+ Numbers $repeat(const $T& item) {
  $READ(item) // !
  co_yield $N;
}
===
Numbers $numbers = $repeat($VALUE);
---
total += $numbers.next();
)"},

{"closure-of-coroutine", "use-after-free", R"(
$T $step = $VALUE;
- Numbers $numbers = []($T $step) -> Numbers { co_yield int($step); }($step);
+ Numbers $numbers = [$step]() -> Numbers { co_yield int($step); }(); // !
---
total += $numbers.next();
)", Elements::number},

{"static-destroyed-earlier", "use-after-free", R"(
struct $settings {
  $T value = $VALUE;
  ~$settings() { ++total; }
};
$settings& $current() {
  static $settings instance;
  return instance;
}
struct $saver {
-   $saver() { $current(); }
  ~$saver() {
    $READ($current().value) // !
  }
};
===
static $saver $on_exit;
---
$current();
)", Elements::any, Sanitizer::storage_remains},
  };
  // clang-format on
}

}  // namespace lifeline::generated
