// Accesses through null, out of bounds, or before the object is built.
#include "generated/patterns.hpp"

namespace lifeline::generated {

std::vector<Pattern> bad_access_patterns() {
  // clang-format off
  return {
{"moved-from-smart-pointer", "null-use", R"(
$KIND := unique | shared
auto $first = std::make_$KIND<$T>($VALUE);
---
auto $second = std::move($first);
---
- $USE(*$second)
+ $USE(*$first) // !
)"},

{"emptied-unique-ptr", "null-use", R"(
$EMPTY := $owner.reset(); | $owner = nullptr; | delete $owner.release();
std::unique_ptr<$T> $owner(new $T($VALUE));
---
$EMPTY
- if ($owner)
$USE(*$owner) // !
)"},

{"expired-weak-ptr", "null-use", R"(
std::weak_ptr<$T> $watcher;
{
  auto owner = std::make_shared<$T>($VALUE);
  $watcher = owner;
}
---
auto $locked = $watcher.lock();
- if ($locked)
$USE(*$locked) // !
)"},

{"search-that-found-nothing", "null-use", R"(
$T* $find(std::map<int, $T>& table, int key) {
  auto entry = table.find(key);
  return entry == table.end() ? nullptr : &entry->second;
}
===
std::map<int, $T> $table;
$table[$N] = $VALUE;
---
- $T* $found = $find($table, $N);
+ $T* $found = $find($table, $N + 1);
$USE(*$found) // !
)"},

{"member-never-set", "null-use", R"(
$POINTER := $T* | std::unique_ptr<$T> | std::shared_ptr<$T>
struct $holder {
  int id = $N;
  $POINTER part{};
};
===
$holder $whole;
---
- if ($whole.part != nullptr)
$USE(*$whole.part) // !
)"},

{"loop-past-heap-array", "out-of-bounds", R"(
$T* $items = new $T[$N]();
---
- for (int i = 0; i < $N; ++i) {
+ for (int i = 0; i <= $N; ++i) {
  $USE($items[i]) // !
}
---
delete[] $items;
)", Elements::trivial},

{"before-heap-array", "out-of-bounds", R"(
$T* $items = ($T*)std::calloc($N, sizeof($T));
---
- for (int i = 1; i < $N; ++i) {
+ for (int i = 0; i < $N; ++i) {
  $READ($items[i - 1]) // !
}
std::free($items);
)", Elements::trivial},

{"no-room-for-terminator", "out-of-bounds", R"(
$COPY := std::strcpy($copy, $text); | std::memcpy($copy, $text, std::strlen($text) + 1);
$COPY := std::sprintf($copy, "%s", $text);
const char* $text = $TEXT;
- char* $copy = new char[std::strlen($text) + 1];
+ char* $copy = new char[std::strlen($text)];
---
$COPY // !
delete[] $copy;
)"},

{"index-past-vector", "out-of-bounds", R"(
std::vector<$T> $items = {$VALUES};
---
- $USE($items[$items.size() - 1])
+ $USE($items[$items.size()]) // !
)", Elements::trivial},

{"reserve-for-resize", "out-of-bounds", R"(
std::vector<$T> $items;
- $items.resize($N);
+ $items.reserve($N);
---
$USE($items[$I]) // !
)", Elements::trivial},

{"end-of-vector", "out-of-bounds", R"(
std::vector<$T> $items($N);
---
- auto $last = $items.end() - 1;
+ auto $last = $items.end();
$READ(*$last) // !
)", Elements::trivial},

{"loop-past-local-array", "out-of-bounds", R"(
$ARRAY := $T $items[$N] | std::array<$T, $N> $items
$ARRAY = {$VALUES};
---
- for (int i = $N - 1; i >= 0; --i) {
+ for (int i = $N; i >= 0; --i) {
  $READ($items[i]) // !
}
)", Elements::trivial},

{"wrong-count-for-local-array", "out-of-bounds", R"(
void $visit($T* items, int count) {
  for (int i = 0; i < count; ++i) {
    $READ(items[i]) // !
  }
}
===
$T $items[] = {$VALUES};
---
- $visit($items, $N);
+ $visit($items, $N + 1);
)", Elements::trivial},

{"index-past-global-array", "out-of-bounds", R"(
$T $table[$N] = {$VALUES};
===
- int $index = $N - 1;
+ int $index = $N;
---
$READ($table[$index]) // !
)", Elements::trivial},

{"member-order", "use-before-construction", R"(
$MEMBER := std::string | std::vector<char>
struct $card {
+   std::size_t width;
  $MEMBER text;
-   std::size_t width;
  $card() : text($N, '*'), width(text.size()) {} // !
};
===
$card $greeting;
)", Elements::any, Sanitizer::not_yet_built},

{"number-member-order", "use-before-construction", R"(
struct $range {
+   $T twice;
  $T once;
-   $T twice;
  explicit $range($T value) : once(value), twice(once * 2) {} // !
};
===
auto $made = std::make_unique<$range>($VALUE);
)", Elements::number, Sanitizer::not_yet_built},

{"member-given-to-base", "use-before-construction", R"(
struct $sized {
  explicit $sized(std::size_t count) : size(count) {}
  std::size_t size;
};
struct $shelf : $sized {
  std::vector<$T> items;
-   $shelf() : $sized($N), items($N) {}
+   $shelf() : $sized(items.size()), items($N) {} // !
};
===
$shelf $top;
---
total += $top.items.size();
)", Elements::any, Sanitizer::not_yet_built},

{"static-read-too-early", "use-before-construction", R"(
extern std::vector<$T> $defaults;
- std::vector<$T> $defaults(is_running(this_twin) ? $N : 0);
std::size_t $count = is_running(this_twin) ? $defaults.size() : 0; // !
+ std::vector<$T> $defaults(is_running(this_twin) ? $N : 0);
===
total += $count;
)", Elements::any, Sanitizer::not_yet_built},
  };
  // clang-format on
}

}  // namespace lifeline::generated
