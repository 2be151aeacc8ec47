// References, iterators and views that outlive what their container held.
#include "generated/patterns.hpp"

namespace lifeline::generated {

std::vector<Pattern> dead_element_patterns() {
  // clang-format off
  return {
{"reference-after-growth", "use-after-free", R"(
$CHANGE := $items.push_back($VALUE); | $items.emplace_back(); | $items.resize($N + 20);
$CHANGE := $items.reserve(64); | $items.insert($items.end(), $VALUE);
$TAKE := $items[$I] | $items.front() | $items.back() | $items.at($I)
std::vector<$T> $items = {$VALUES};
- $items.reserve(64);
$T& $chosen = $TAKE;
---
$CHANGE
---
$USE($chosen) // !
)"},

{"iterator-after-growth", "use-after-free", R"(
std::vector<$T> $items($N, $VALUE);
auto $position = $items.begin() + $I;
---
$items.push_back($VALUE);
- $position = $items.begin() + $I;
$USE(*$position) // !
)"},

{"growth-in-range-for", "use-after-free", R"(
std::vector<$T> $items = {$VALUES};
---
- for ($T item : std::vector<$T>($items)) {
+ for ($T item : $items) { // !
  if ($items.size() == $N) $items.push_back(item);
}
)", Elements::number},

{"span-after-change", "use-after-free", R"(
$CHANGE := $items.push_back($VALUE); | $items = std::vector<$T>($N, $VALUE);
$CHANGE := std::vector<$T>($items).swap($items); | $items.assign(40, $VALUE);
std::vector<$T> $items = {$VALUES};
std::span<$T> $view = $items;
---
$CHANGE
- $view = $items;
---
$USE($view[$I]) // !
)"},

{"pointer-after-shrink", "use-after-free", R"(
std::vector<$T> $items;
$items.reserve(32);
for (int i = 0; i < $N; ++i) $items.push_back($VALUE);
+ $T* $data = $items.data();
---
$items.shrink_to_fit();
- $T* $data = $items.data();
$USE($data[$I]) // !
)"},

{"reference-after-pop-back", "use-after-free", R"(
$REMOVE := $items.pop_back(); | $items.clear(); | $items.resize($N - 1);
$REMOVE := $items.erase($items.end() - 1);
std::vector<$T> $items = {$VALUES};
$T& $last = $items.back();
---
+ $REMOVE
$READ($last) // !
- $REMOVE
)"},

{"front-of-queue-after-pop", "use-after-free", R"(
std::deque<$T> $queue = {$VALUES};
---
- $T $next = $queue.front();
+ $T& $next = $queue.front();
$queue.pop_front();
$READ($next) // !
)", Elements::any, Sanitizer::storage_remains},

{"element-of-ended-container", "use-after-free", R"(
$CONTAINER := vector | deque | list
$T* $first = nullptr;
---
{
  std::$CONTAINER<$T> items = {$VALUES};
  $first = &items.front();
-   $USE(*$first)
}
+ $USE(*$first) // !
)"},

{"list-node-after-removal", "use-after-free", R"(
$REMOVE := $items.pop_front(); | $items.erase($position); | $items.clear();
std::list<$T> $items = {$VALUES};
auto $position = $items.begin();
---
+ $REMOVE
---
$USE(*$position) // !
- $REMOVE
)"},

{"list-erase-in-loop", "use-after-free", R"(
std::list<$T> $items = {$VALUES};
---
auto $position = std::next($items.begin(), $I);
- $position = $items.erase($position);
+ $items.erase($position);
+ ++$position; // !
total += $items.size();
)"},

{"map-value-after-erase", "use-after-free", R"(
$MAP := map | unordered_map
$REMOVE := $table.erase($I); | $table.clear(); | $table.erase($table.find($I));
$REMOVE := $table.extract($I);
std::$MAP<int, $T> $table;
for (int key = 0; key < $N; ++key) $table[key] = $VALUE;
---
$T& $found = $table.at($I);
+ $REMOVE
---
$USE($found) // !
- $REMOVE
)"},

{"map-iterator-after-erase", "use-after-free", R"(
$MAP := map | unordered_map
std::$MAP<std::string, $T> $table;
$table.emplace("first", $VALUE);
$table["second"] = $VALUE;
auto $entry = $table.find("first");
---
- $table.erase("second");
+ $table.erase("first");
$USE($entry->second) // !
)"},

{"tree-iterator-advanced-after-erase", "use-after-free", R"(
$TREE := set | multiset
$STEP := ++$position; | $position++; | std::advance($position, 1);
std::$TREE<$T> $keys = {$VALUES};
---
auto $position = $keys.begin();
- $keys.erase($position++);
+ $keys.erase($position);
+ $STEP // !
total += $keys.size();
)", Elements::number, Sanitizer::compiled_library},

{"owned-element-after-erase", "use-after-free", R"(
$CONTAINER := vector | list
std::$CONTAINER<std::unique_ptr<$T>> $owners;
for (int i = 0; i < $N; ++i) $owners.push_back(std::make_unique<$T>($VALUE));
$T* $selected = $owners.front().get();
---
- $owners.pop_back();
+ $owners.erase($owners.begin());
---
$USE(*$selected) // !
)"},

{"c-str-after-change", "use-after-free", R"(
$CHANGE := $text += std::string(200, '!'); | $text.reserve(500); | $text = std::string(300, '-');
$CHANGE := $text.insert(0, 150, ' ');
$CALL := std::printf("<%s>\n", $letters); | std::cout << $letters << '\n';
$CALL := total += std::strlen($letters); | total += $letters[$I];
std::string $text = $LONG_TEXT;
const char* $letters = $text.c_str();
---
$CHANGE
- $letters = $text.c_str();
$CALL // !
)"},

{"view-after-append", "use-after-free", R"(
$CALL := std::cout << $word << '\n'; | total += $word.front(); | total += $word == "abcdef";
$CALL := total += std::string($word).size(); | total += $word.find('e') == 1;
std::string $text = $LONG_TEXT;
- $text.reserve(400);
std::string_view $word = std::string_view($text).substr($I, 6);
---
$text.append(200, '.');
---
$CALL // !
)"},

{"optional-after-reset", "use-after-free", R"(
$END := $maybe.reset(); | $maybe = std::nullopt;
std::optional<$T> $maybe = $VALUE;
$T& $value = *$maybe;
---
+ $END
$READ($value) // !
- $END
)", Elements::any, Sanitizer::storage_remains},

{"variant-after-change", "use-after-free", R"(
std::variant<std::monostate, $T> $either = $VALUE;
$T& $value = std::get<$T>($either);
---
+ $either = std::monostate();
$READ($value) // !
)", Elements::any, Sanitizer::storage_remains},

{"after-explicit-destructor", "use-after-free", R"(
struct $slot {
  $T value = $VALUE;
  ~$slot() { ++total; }
};
===
alignas($slot) unsigned char $bytes[sizeof($slot)];
auto* $placed = new ($bytes) $slot;
---
+ $placed->~$slot();
$READ($placed->value) // !
- $placed->~$slot();
)", Elements::any, Sanitizer::storage_remains},
  };
  // clang-format on
}

}  // namespace lifeline::generated
