// Storage that is freed twice, in the wrong way, or never.
#include "generated/patterns.hpp"

namespace lifeline::generated {

std::vector<Pattern> ownership_patterns() {
  // clang-format off
  return {
{"deleted-twice", "double-free", R"(
$T* $first = new $T($VALUE);
$T* $second = $first;
---
delete $first;
- $second = nullptr;
---
delete $second; // !
)"},

{"array-deleted-twice", "double-free", R"(
$T* $items = new $T[$N];
---
delete[] $items;
- $items = nullptr;
---
delete[] $items; // !
)", Elements::trivial},

{"freed-twice", "double-free", R"(
$ALLOCATE := std::malloc($N * 8) | strdup($TEXT) | std::calloc($N, 4) | std::realloc(nullptr, $N)
void* $block = $ALLOCATE;
---
+ std::free($block);
---
std::free($block); // !
)"},

{"shallow-copy", "double-free", R"(
$COPY := { $array copy = original; } | $take(original);
struct $array {
  $T* items = new $T[$N]();
  $array() = default;
-   $array(const $array& other) { std::copy_n(other.items, $N, items); }
  ~$array() { delete[] items; } // !
};
void $take($array) {}
===
{
  $array original;
  $COPY
}
)", Elements::trivial},

{"two-owners-of-one-pointer", "double-free", R"(
$OWNER := unique_ptr | shared_ptr
std::$OWNER<$T> $first(new $T($VALUE));
- std::$OWNER<$T> $second(std::move($first));
+ std::$OWNER<$T> $second($first.get());
---
$first.reset();
$second.reset(); // !
)"},

{"delete-for-array", "invalid-free", R"(
$T* $items = new $T[$N]{$VALUES};
---
$USE($items[$I])
- delete[] $items;
+ delete $items; // !
)", Elements::trivial},

{"free-for-new", "invalid-free", R"(
$T* $item = new $T($VALUE);
---
- delete $item;
+ std::free($item); // !
)", Elements::trivial},

{"delete-for-malloc", "invalid-free", R"(
$DELETE := delete | delete[]
char* $text = strdup($TEXT);
---
std::puts($text);
- std::free($text);
+ $DELETE $text; // !
)"},

{"base-without-virtual-destructor", "skipped-destructor", R"(
struct $base {
-   virtual ~$base() {}
+   ~$base() {}
  int id = $N;
};
struct $derived : $base {
  $T extra = $VALUE;
  ~$derived() { ++total; }
};
===
$base* $object = new $derived;
---
delete $object; // !
)"},

{"array-in-unique-ptr", "invalid-free", R"(
- std::unique_ptr<$T[]> $items(new $T[$N]);
+ std::unique_ptr<$T> $items(new $T[$N]);
---
$items.reset(); // !
)", Elements::trivial},

{"delete-of-local", "invalid-free", R"(
$T $local = $VALUE;
- $T* $item = new $T($local);
+ $T* $item = &$local;
---
delete $item; // !
)", Elements::trivial},

{"free-of-advanced-pointer", "invalid-free", R"(
char* $text = strdup($LONG_TEXT);
char* $cursor = $text;
---
while (*$cursor != ' ') ++$cursor;
- std::free($text);
+ std::free($cursor); // !
)"},

{"never-deleted", "leak", R"(
$T* $item = new $T($VALUE); // !
---
$USE(*$item)
---
- delete $item;
)"},

{"pointer-overwritten", "leak", R"(
$T* $items = new $T[$N](); // !
---
- delete[] $items;
$items = new $T[$N + 1]();
---
delete[] $items;
)"},

{"never-freed", "leak", R"(
$ALLOCATE := std::malloc($N * 8) | strdup($TEXT) | std::calloc($N, 4) | std::realloc(nullptr, $N)
char* $block = (char*)$ALLOCATE; // !
---
$block[0] = 'a';
- std::free($block);
)"},

{"container-of-pointers", "leak", R"(
$CONTAINER := vector | list | deque
std::$CONTAINER<$T*> $items;
for (int i = 0; i < $N; ++i) $items.push_back(new $T($VALUE)); // !
---
- for ($T* item : $items) delete item;
$items.clear();
)"},

{"map-entry-replaced", "leak", R"(
$MAP := map | unordered_map
std::$MAP<int, $T*> $table;
$table[$I] = new $T($VALUE); // !
---
- delete $table[$I];
$table[$I] = new $T($VALUE);
---
for (auto& [key, item] : $table) delete item;
)"},

{"rows-of-grid", "leak", R"(
$T** $grid = new $T*[$N];
for (int row = 0; row < $N; ++row) $grid[row] = new $T[$N](); // !
---
$USE($grid[$I][0])
- for (int row = 0; row < $N; ++row) delete[] $grid[row];
delete[] $grid;
)", Elements::trivial},

{"delete-skipped-by-exception", "leak", R"(
void $check(int count) {
  if (count > 1) throw std::invalid_argument($TEXT);
}
void $process() {
  $T* item = new $T($VALUE); // !
-   std::unique_ptr<$T> guard(item);
  $check($N);
+   delete item;
}
===
try {
  $process();
} catch (const std::exception& error) {
  std::cout << error.what() << '\n';
}
)"},

{"released-and-forgotten", "leak", R"(
auto $owner = std::make_unique<$T>($VALUE); // !
---
- $owner.reset();
+ $owner.release();
)"},

{"partners", "cycle", R"(
struct $person {
  $T data = $VALUE;
-   std::weak_ptr<$person> partner;
+   std::shared_ptr<$person> partner;
};
===
auto $first = std::make_shared<$person>(); // !
auto $second = std::make_shared<$person>();
---
$first->partner = $second;
$second->partner = $first;
)"},

{"children-in-sequence", "cycle", R"(
$CONTAINER := vector | list | deque
struct $node {
-   std::weak_ptr<$node> parent;
+   std::shared_ptr<$node> parent;
  std::$CONTAINER<std::shared_ptr<$node>> children;
};
===
auto $root = std::make_shared<$node>(); // !
---
$root->children.push_back(std::make_shared<$node>());
$root->children.back()->parent = $root;
)"},

{"children-in-map", "cycle", R"(
$MAP := map | unordered_map
struct $folder {
-   std::weak_ptr<$folder> parent;
+   std::shared_ptr<$folder> parent;
  std::$MAP<int, std::shared_ptr<$folder>> entries;
};
===
auto $root = std::make_shared<$folder>(); // !
auto $child = std::make_shared<$folder>();
---
$child->parent = $root;
$root->entries[$I] = $child;
)"},

{"callback-holds-its-owner", "cycle", R"(
struct $session {
  $T data = $VALUE;
  std::function<void()> on_close;
};
===
auto $open = std::make_shared<$session>(); // !
---
- $open->on_close = [self = $open.get()] { $READ(self->data) };
+ $open->on_close = [self = $open] { $READ(self->data) };
$open->on_close();
)"},
  };
  // clang-format on
}

}  // namespace lifeline::generated
