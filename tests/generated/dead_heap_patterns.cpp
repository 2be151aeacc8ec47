// Uses of storage that `delete`, `free` or a smart pointer has given back.
#include "generated/patterns.hpp"

namespace lifeline::generated {

std::vector<Pattern> dead_heap_patterns() {
  // clang-format off
  return {
{"alias-after-delete", "use-after-free", R"(
$ALIAS := $T* $alias = $owner; | auto* $alias = &*$owner;
$T* $owner = new $T($VALUE);
$ALIAS
---
+ delete $owner;
---
$USE(*$alias) // !
- delete $owner;
)"},

{"array-after-delete", "use-after-free", R"(
$T* $items = new $T[$N]{$VALUES};
---
+ delete[] $items;
$USE($items[$I]) // !
- delete[] $items;
)"},

{"malloc-after-free", "use-after-free", R"(
$ALLOCATE := std::malloc($N * sizeof($T)) | std::calloc($N, sizeof($T))
$T* $items = ($T*)$ALLOCATE;
for (int i = 0; i < $N; ++i) $items[i] = $VALUE;
---
+ std::free($items);
---
$USE($items[$I]) // !
- std::free($items);
)", Elements::trivial},

{"pointer-after-realloc", "use-after-free", R"(
$T* $items = static_cast<$T*>(std::calloc($N, sizeof($T)));
$T* $chosen = $items + $I;
---
$items = static_cast<$T*>(std::realloc($items, 100000 * sizeof($T)));
- $chosen = $items + $I;
$USE(*$chosen) // !
---
std::free($items);
)", Elements::trivial},

{"freed-text-in-library", "use-after-free", R"(
$CALL := total += std::strlen($text); | std::printf("[%s]\n", $text); | std::cout << $text << '\n';
$CALL := std::puts($text); | total += std::strcmp($text, "tea") == 0;
$CALL := total += std::string($text).size(); | std::fputs($text, stdout);
$CALL := { char copy[80]; std::strcpy(copy, $text); }
$CALL := { char copy[2]; std::memcpy(copy, $text, 2); }
$CALL := { char line[99]; std::snprintf(line, sizeof line, "%d %s", $N, $text); }
char* $text = strdup($LONG_TEXT);
---
+ std::free($text);
$CALL // !
- std::free($text);
)"},

{"raw-pointer-from-unique-ptr", "use-after-free", R"(
$END := $owner.reset(); | $owner = nullptr; | $owner = std::make_unique<$T>($VALUE);
$END := { auto taken = std::move($owner); }
auto $owner = std::make_unique<$T>($VALUE);
$T* $raw = $owner.get();
---
+ $END
---
$USE(*$raw) // !
- $END
)"},

{"reference-from-shared-ptr", "use-after-free", R"(
$MAKE := std::make_shared<$T>($VALUE) | std::shared_ptr<$T>(new $T($VALUE))
auto $first = $MAKE;
auto $second = $first;
$T& $item = *$first;
---
$first.reset();
+ $second.reset();
---
$USE($item) // !
)"},

{"object-kept-by-weak-ptr", "use-after-free", R"(
auto $owner = std::make_shared<$T>($VALUE);
std::weak_ptr<$T> $watcher = $owner;
$T* $raw = $watcher.lock().get();
---
+ $owner.reset();
$READ(*$raw) // !
)", Elements::any, Sanitizer::storage_remains},

{"pointer-from-temporary-owner", "use-after-free", R"(
std::unique_ptr<$T> $create() { return std::make_unique<$T>($VALUE); }
===
- auto $owner = $create();
- $T* $raw = $owner.get();
+ $T* $raw = $create().get();
---
$USE(*$raw) // !
)"},

{"next-of-deleted-node", "use-after-free", R"(
struct $node {
  $T value;
  $node* next;
};
===
$node* $head = nullptr;
for (int i = 0; i < $N; ++i) $head = new $node{$VALUE, $head};
---
while ($head) {
  $node* old = $head;
+   delete old;
  $head = $head->next; // !
-   delete old;
}
)"},

{"deleted-observer", "use-after-free", R"(
$LIST := vector | list | deque
std::$LIST<Shape*> $shapes;
Square $fixed($N);
Shape* $extra = new Square($N);
$shapes.push_back(&$fixed);
$shapes.push_back($extra);
---
- $shapes.pop_back();
delete $extra;
---
for (Shape* shape : $shapes) total += shape->area(); // !
)"},

{"member-after-delete-this", "use-after-free", R"(
struct $job {
  $T result = $VALUE;
  void finish() {
+     delete this;
    $READ(result) // !
-     delete this;
  }
};
===
auto* $running = new $job;
---
$running->finish();
)"},

{"callback-of-deleted-object", "use-after-free", R"(
struct $button {
  $T state = $VALUE;
  std::function<void()> handler() {
    return [this] { $USE(state) }; // !
  }
};
===
auto $widget = std::make_unique<$button>();
std::vector<std::function<void()>> $handlers;
$handlers.push_back($widget->handler());
---
+ $widget.reset();
for (auto& handler : $handlers) handler();
)"},

// GCC may give the read of a captured number the line of the capture, so the lambda is one line.
{"closure-replaced-while-it-runs", "use-after-free", R"(
std::function<void()> $action;
$T $kept = $VALUE;
std::array<long, 4> $padding = {};
- $action = [&$action, $kept, $padding] { $READ($kept) };
+ $action = [&$action, $kept, $padding] { $action = nullptr; $READ($kept) }; // !
---
$action();
)"},

{"self-assignment", "use-after-free", R"(
struct $box {
  $T* item = new $T($VALUE);
  $box() = default;
  $box& operator=(const $box& other) {
-     if (this == &other) return *this;
    delete item;
    $READ(*other.item) // !
    item = new $T($VALUE);
    return *this;
  }
  ~$box() { delete item; }
};
===
$box $boxes[$N];
---
for (auto& box : $boxes) box = $boxes[$I];
)"},

{"mutex-of-deleted-object", "use-after-free", R"(
struct $account {
  $T balance = $VALUE;
  std::mutex mutex;
};
===
auto* $shared = new $account;
---
$shared->mutex.lock();
$USE($shared->balance)
+ delete $shared;
$shared->mutex.unlock(); // !
- delete $shared;
)", Elements::number, Sanitizer::compiled_library},

{"deleted-by-another-thread", "use-after-free", R"(
$T* $item = new $T($VALUE);
---
+ std::thread([$item] { delete $item; }).join();
$USE(*$item) // !
- std::thread([$item] { delete $item; }).join();
)"},

{"caught-exception-kept", "use-after-free", R"(
struct $failure {
  $T detail;
};
===
- std::exception_ptr $kept;
const $T* $detail = nullptr;
try {
  throw $failure{$VALUE};
} catch (const $failure& error) {
-   $kept = std::current_exception();
  $detail = &error.detail;
}
---
$READ(*$detail) // !
)"},

{"local-of-destroyed-coroutine", "use-after-free", R"(
Numbers $count($T** out) {
  $T local = $VALUE;
  *out = &local;
  for (int i = 0;; ++i) co_yield i;
}
===
$T* $inside = nullptr;
Numbers $numbers = $count(&$inside);
total += $numbers.next();
---
+ $numbers.stop();
$USE(*$inside) // !
)"},
  };
  // clang-format on
}

}  // namespace lifeline::generated
