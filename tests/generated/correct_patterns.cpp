// Correct code that looks like a fault to a tool that knows too little.
#include "generated/patterns.hpp"

namespace lifeline::generated {

std::vector<Pattern> correct_patterns() {
  // clang-format off
  return {
{"storage-reused-by-placement", "", R"(
using $item = $T;
===
alignas($T) unsigned char $bytes[sizeof($T)];
---
for (int i = 0; i < $N; ++i) {
  $T* placed = new ($bytes) $T($VALUE);
  $USE(*placed)
  placed->~$item();
}
std::memset($bytes, 0, sizeof $bytes);
)"},

{"rebuilt-in-place", "", R"(
$T $item = $VALUE;
$T& $same = $item;
---
std::destroy_at(&$item);
std::construct_at(&$item, $VALUE);
---
$USE($same)
)"},

{"own-vector", "", R"(
$T* $items = static_cast<$T*>(::operator new($N * sizeof($T)));
std::uninitialized_fill_n($items, $N, $VALUE);
---
std::destroy_at($items + $I);
new ($items + $I) $T($VALUE);
$USE($items[$I])
---
std::destroy_n($items, $N);
::operator delete($items);
)"},

{"union-changes-member", "", R"(
union $cell {
  long number;
  $T item;
  $cell() : number(0) {}
  ~$cell() {}
};
===
$cell $slot;
new (&$slot.item) $T($VALUE);
---
$USE($slot.item)
std::destroy_at(&$slot.item);
$slot.number = $N;
---
total += $slot.number;
)"},

{"element-follows-its-container", "", R"(
$CONTAINER := vector | list | deque
$TRANSFER := $target.swap(source); | $target = std::move(source); | std::swap(source, $target);
std::$CONTAINER<$T> $target;
$T* $first = nullptr;
{
  std::$CONTAINER<$T> source = {$VALUES};
  $first = &source.front();
  $TRANSFER
}
---
$USE(*$first)
)"},

{"spliced-node", "", R"(
std::list<$T> $target;
std::list<$T>::iterator $position;
{
  std::list<$T> source = {$VALUES};
  $position = source.begin();
  $target.splice($target.end(), source, $position);
}
---
$USE(*$position)
)"},

{"map-value-stays-put", "", R"(
$MAP := map | unordered_map
std::$MAP<int, $T> $table;
$T& $first = $table[0] = $VALUE;
---
for (int key = 1; key < 16; ++key) $table.emplace(key, $VALUE);
auto $node = $table.extract(1);
$node.key() = 99;
$table.insert(std::move($node));
---
$USE($first)
)"},

{"deque-grows-at-both-ends", "", R"(
std::deque<$T> $items = {$VALUES};
$T& $chosen = $items[$I];
---
for (int i = 0; i < 20; ++i) $items.push_front($VALUE);
$items.push_back($VALUE);
$items.pop_front();
$USE($chosen)
)"},

{"one-past-the-end", "", R"(
$T $items[$N] = {$VALUES};
$T* $end = $items + $N;
---
for ($T* item = $items; item != $end; ++item) $USE(*item)
$USE($end[-1])
)"},

{"bytes-of-trivial-type", "", R"(
$T $source[$N] = {$VALUES};
$T* $copy = ($T*)std::malloc(sizeof $source);
std::memcpy($copy, $source, sizeof $source);
---
std::memmove($copy, $copy + 1, ($N - 1) * sizeof($T));
$copy = ($T*)std::realloc($copy, 3 * sizeof $source);
$USE($copy[$I])
std::free($copy);
)", Elements::trivial},

{"long-jump", "", R"(
std::jmp_buf $target;
void $descend(int depth) {
  $T local[$N] = {$VALUES};
  { $T inner = local[$I]; $T* seen = &inner; $READ(*seen) }
  if (depth == 0) std::longjmp($target, 1);
  $descend(depth - 1);
}
void $reuse() {
  $T local[40] = {};
  for ($T& item : local) $USE(item)
}
void $attempt() {
  if (setjmp($target) == 0) $descend($I);
  $reuse();
}
===
$attempt();
)", Elements::trivial},

{"exception-through-frames", "", R"(
void $descend(int depth, const $T& outer) {
  $T local = outer;
  auto owned = std::make_unique<$T>(local);
  if (depth == 0) throw std::out_of_range($TEXT);
  try {
    $descend(depth - 1, *owned);
  } catch (...) {
    $USE(local)
    throw;
  }
}
===
try {
  $descend($I, $VALUE);
} catch (const std::logic_error& error) {
  std::puts(error.what());
}
)"},

{"constructor-throws", "", R"(
struct $fragile {
  $T first = $VALUE;
  std::vector<$T> rest{$VALUES};
  $fragile() { throw $N; }
};
===
try {
  delete new $fragile;
} catch (int code) {
  total += code;
}
)"},

{"erase-idioms", "", R"(
$CONTAINER := vector | list | deque
std::$CONTAINER<$T> $items = {$VALUES, $VALUES};
int $seen = 0;
---
for (auto item = $items.begin(); item != $items.end();) {
  if (++$seen % 3 == 0) item = $items.erase(item);
  else ++item;
}
---
$items.erase(std::remove_if($items.begin(), $items.end(), [&](const $T&) { return ++$seen % 2; }), $items.end());
for (auto& item : $items) $USE(item)
)"},

{"slot-filled-again", "", R"(
std::vector<$T> $items = {$VALUES};
---
$items.pop_back();
$items.push_back($items.front());
$items.insert($items.begin(), $items.back());
$USE($items.back())
---
$items.clear();
$items.resize($N);
$USE($items[$I])
)"},

{"dangling-but-unused", "", R"(
$T* $stale = new $T($VALUE);
std::vector<$T*> $history = {$stale};
std::string_view $view = std::string($LONG_TEXT);
delete $stale;
---
{
  $T local = $VALUE;
  $history.push_back(&local);
}
total += $history.size() + $view.size();
---
$stale = new $T($VALUE);
$USE(*$stale)
delete $stale;
)"},

{"extended-temporary", "", R"(
struct $pair {
  $T left;
  $T right;
};
===
const $T& $whole = $VALUE;
const $T& $part = $pair{$VALUE, $VALUE}.right;
---
for (const $T& item : std::vector<$T>{$VALUES}) $READ(item)
$READ($whole)
$READ($part)
)"},

{"optional-and-variant-refilled", "", R"(
std::optional<$T> $maybe = $VALUE;
std::variant<char, $T> $either = 'a';
---
$maybe.reset();
$either.emplace<1>($VALUE);
$maybe.emplace(std::get<1>($either));
$either.emplace<0>('b');
---
$USE(*$maybe)
total += std::get<0>($either);
)"},

{"moved-from-and-assigned", "", R"(
$T $first = $VALUE;
$T $second = std::move($first);
---
$first = $VALUE;
std::swap($first, $second);
$USE($first)
)"},

{"held-until-the-end", "", R"(
std::vector<$T*>& $registry() {
  static auto* all = new std::vector<$T*>;
  return *all;
}
char* $inside = nullptr;
===
$registry().push_back(new $T($VALUE));
if (!$inside) $inside = strdup($LONG_TEXT) + $N;
)"},

{"ring-that-is-opened", "", R"(
struct $link {
  $T data = $VALUE;
  std::shared_ptr<$link> next;
};
===
auto $start = std::make_shared<$link>();
$start->next = std::make_shared<$link>();
$start->next->next = $start;
std::shared_ptr<$T> $member($start->next, &$start->next->data);
---
$start->next.reset();
$start.reset();
$USE(*$member)
)"},

{"block-entered-again", "", R"(
for (int round = 0; round < $N; ++round) {
  $T local = $VALUE;
  $T* current = &local;
  if (round == $I) continue;
  switch (round % 2) {
    case 0: { $T copy = *current; $READ(copy) break; }
    default: $USE(*current)
  }
}
)"},

{"sorted-with-callbacks", "", R"(
std::vector<$T> $items = {$VALUES, $VALUES};
$T $plain[] = {$VALUES};
---
std::sort($items.begin(), $items.end(), [](const $T& a, const $T& b) { return a > b; });
std::qsort($plain, $N, sizeof($T), [](const void* a, const void* b) {
  return int(*(const $T*)a > *(const $T*)b) - int(*(const $T*)a < *(const $T*)b);
});
$READ($items[$I])
$READ($plain[$I])
)", Elements::number},

{"text-without-terminator", "", R"(
char* $letters = new char[$N];
std::memset($letters, 'z', $N);
---
std::printf("%.*s\n", $N, $letters);
std::cout << std::string_view($letters, $N) << strnlen($letters, $N) << '\n';
total += std::strncmp($letters, "zzzzzzzzzzzz", $N);
delete[] $letters;
)"},

{"threads-share-a-container", "", R"(
std::vector<$T> $results;
std::mutex $guard;
---
{
  std::vector<std::thread> workers;
  for (int i = 0; i < 2; ++i) {
    workers.emplace_back([&, item = $VALUE] {
      std::lock_guard<std::mutex> lock($guard);
      $results.push_back(item);
    });
  }
  for (std::thread& worker : workers) worker.join();
}
$USE($results.back())
)"},

{"coroutine-left-unfinished", "", R"(
Numbers $walk(std::vector<$T> items) {
  for ($T& item : items) {
    $T copy = item;
    co_yield $N;
    $USE(copy)
  }
}
===
Numbers $numbers = $walk({$VALUES});
total += $numbers.next();
---
total += $numbers.next();
)"},
  };
  // clang-format on
}

}  // namespace lifeline::generated
