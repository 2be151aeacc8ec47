// Usage: holders SCENE. A comment `SCENE= ...` has the steps that holders take on its line, with
// ";" between them. They come in the order of the file.
#include <cstdio>
#include <lifeline/ownership.hpp>
#include <string_view>
#include <thread>
#include <vector>

using namespace lifeline;

// clang-format off
class Dog : public Class<Dog> {};

class Kennel : public Class<Kennel> {
 public:
  Field<Shared<Dog>> best{"best"};
  Field<Weak<Dog>> seen{"seen"};
  Field<std::vector<Shared<Dog>>> all{"all"};
  Shared<Dog> plain;
  std::vector<Shared<Dog>> waiting;
};

struct Walker {
  int age;
  Shared<Dog> pet;
};

struct Pet : Unknown {};
struct Guard : Unknown {};
class Cat : public Implements<Cat, Pet, Guard> {};

namespace {

void walk(Shared<Dog> guest) { std::printf("%d\n", static_cast<int>(guest.count())); }

Shared<Dog> adopt() {
  auto found = Shared<Dog>::make();  // locals= found retains dog: count 1
  return found;
}

void locals() {
  Shared<Dog> first = adopt();  // locals= first takes dog from found
  {
    const Shared<Dog> second = first;  // locals= second retains dog: count 2
    walk(second);  // locals= guest retains dog: count 3; guest releases dog: count 2
  }  // locals= second releases dog: count 1
  Shared<Dog> heir = std::move(first);  // locals= heir takes dog from first
  heir = Shared<Dog>::make();  // locals= heir retains dog#2: count 1; heir releases dog: count 0
}  // locals= heir releases dog#2: count 0

void members() {
  const auto rex = Shared<Dog>::make();  // members= rex retains dog: count 1
  Kennel* home = Kennel::create();
  home->best = rex;  // members= kennel.best retains dog: count 2
  home->seen = rex;  // members= kennel.seen watches dog: weak 1
  home->plain = home->seen->lock();  // members= kennel.plain retains dog: count 3
  home->plain = nullptr;  // members= kennel.plain releases dog: count 2
  free(home);  // members= kennel.best releases dog: count 1; kennel.seen stops watching dog: weak 0
  Walker anna{30, rex};  // members= anna.pet retains dog: count 2
  anna.pet.reset();  // members= anna.pet releases dog: count 1
}  // members= rex releases dog: count 0

void vectors() {
  std::vector<Shared<Dog>> pack;
  pack.push_back(Shared<Dog>::make());  // vectors= pack[0] retains dog: count 1
  pack.emplace_back();
  pack[1] = pack[0];  // vectors= pack[1] retains dog: count 2
  Kennel* home = Kennel::create();
  home->all->push_back(pack[0]);  // vectors= kennel.all[0] retains dog: count 3
  pack.pop_back();  // vectors= pack[1] releases dog: count 2
  home->waiting = std::move(pack);  // vectors= kennel.waiting[0] takes dog from pack[0]
  home->waiting.clear();  // vectors= kennel.waiting[0] releases dog: count 1
  free(home);  // vectors= kennel.all[0] releases dog: count 0
}

void interfaces() {
  Cat* raw = Cat::create();  // interfaces= construction retains cat: count 1; construction releases cat: count 0
  Interface<Pet> pet = raw;  // interfaces= pet retains cat: count 1
  const auto guard = query<Guard>(pet);  // interfaces= guard retains cat: count 2
  pet = nullptr;  // interfaces= pet releases cat: count 1
}  // interfaces= guard releases cat: count 0

void owners() {
  AutoFree rex(Dog::create());  // owners= rex owns dog
  auto* list = ObjectList<Dog>::create();
  list->add(rex.extract());  // owners= rex lets go of dog; object_list.item1 owns dog
  free(list);  // owners= object_list.item1 lets go of dog
  Weak<Dog> late = Shared<Dog>::make();  // owners= temporary retains dog#2: count 1; late watches dog#2: weak 1; temporary releases dog#2: count 0
  late = late.lock();  // owners= late cannot lock dog#2; late stops watching dog#2 (freed)
}
// clang-format on

void threads() {
  auto rex = Shared<Dog>::make();
  const Weak<Dog> watcher = rex;
  const auto work = [&watcher] {
    for (int i = 0; i < 50; ++i) const Shared<Dog> locked = watcher.lock();
  };
  const std::jthread one(work);
  const std::jthread other(work);
  work();
  rex.reset();
}

}  // namespace

int main(int count, char** arguments) {
  const std::string_view scene = count > 1 ? arguments[1] : "";
  if (scene == "locals") locals();
  if (scene == "members") members();
  if (scene == "vectors") vectors();
  if (scene == "interfaces") interfaces();
  if (scene == "owners") owners();
  if (scene == "threads") threads();
}
