#include <limits>
#include <optional>

#include "memory/steps.hpp"

namespace lifeline::test {
namespace {

struct alignas(32) Sheet : Class<Sheet, FactoryObject> {
  static void do_create() { note("create"); }
  void after_construction() override { note("after"); }
  void do_destroy() override { note("destroy"); }
  void init() override { pass("init"); }
  void done() override { pass("done"); }

  int total;
  Field<Released> managed{"managed"};
};

/// The message of the FactoryError that `action` throws, from the class's name on.
std::string factory_error(auto action) {
  try {
    static_cast<void>(action());
  } catch (const FactoryError& error) {
    const std::string message = error.what();
    return message.substr(message.find("Sheet"));
  }
  return "";
}

TEST_CASE("a factory runs init and done, no constructor or destructor, and cleanup at its end") {
  CHECK(notes_of([] {
          Factory<Sheet> sheets(2);
          sheets.request()->recycle_self();
          sheets.recycle(sheets.request());
          sheets.recycle(nullptr);
          note("end");
        }) == "init done init done end cleanup cleanup");
}

TEST_CASE(
    "a factory's objects lie side by side, stamped and zeroed, and keep what they are given") {
  Factory<Sheet> sheets(2);
  Sheet* first = sheets.request();
  Sheet* second = sheets.request();
  CHECK(address_of(second) == address_of(first) + sizeof(Sheet));
  CHECK(address_of(first) % 32 == 0);
  CHECK(first->factory() == &sheets);
  CHECK(first->total == 0);
  first->total = 5;
  second->recycle_self();
  first->recycle_self();
  CHECK(sheets.request() == first);
  CHECK(first->total == 5);
  first->recycle_self();
}

TEST_CASE("an empty factory says so, and growing it moves nothing") {
  Factory<Sheet> sheets(1);
  Sheet* first = sheets.request();
  first->total = 5;
  CHECK(factory_error([&] { return sheets.request(); }) ==
        "Sheet factory is empty, with 1 out: recycle one, or grow it");
  sheets.grow(0);
  CHECK_THROWS_AS(sheets.grow(std::numeric_limits<std::size_t>::max()), std::bad_alloc);
  sheets.grow(1000);
  CHECK(sheets.capacity() == 1001);
  CHECK(sheets.available() == 1000);
  CHECK(first->total == 5);
  first->recycle_self();
  CHECK(sheets.request() == first);
  first->recycle_self();
}

TEST_CASE("an object stays in its factory if init throws, and goes back if done throws") {
  Factory<Sheet> sheets(1);
  CHECK(notes_failing_in("init", [&] { return sheets.request(); }) == "init");
  CHECK(sheets.out() == 0);
  Sheet* sheet = sheets.request();
  CHECK(notes_failing_in("done", [&] { sheet->recycle_self(); }) == "done");
  CHECK(sheets.out() == 0);
}

TEST_CASE("recycling twice or into the wrong factory, and freeing, are refused with no step") {
  Factory<Sheet> ours(1);
  Factory<Sheet> theirs(1);
  Sheet* sheet = ours.request();
  Sheet* created = Sheet::create();
  CHECK(notes_of([&] {
          CHECK(factory_error([&] { theirs.recycle(sheet); }) ==
                "Sheet did not come from this factory");
          CHECK(factory_error([&] { free(sheet); }) ==
                "Sheet belongs to a factory: call recycle_self, not free");
          CHECK(factory_error([&] { created->recycle_self(); }) ==
                "Sheet has no factory to go back to");
          sheet->recycle_self();
          CHECK(factory_error([&] { sheet->recycle_self(); }) == "Sheet has been recycled already");
        }) == "done");
  CHECK(ours.available() == 1);
  CHECK(theirs.available() == 1);
  CHECK(notes_of([&] { free(created); }) == "destroy cleanup");
}

TEST_CASE("a factory closes only when all its objects are back, and can then grow again") {
  Factory<Sheet> sheets(2);
  Sheet* sheet = sheets.request();
  CHECK(factory_error([&] { sheets.close(); }) ==
        "Sheet factory cannot close: 1 of its objects is still out");
  sheet->recycle_self();
  CHECK(notes_of([&] { sheets.close(); }) == "cleanup cleanup");
  CHECK(sheets.capacity() == 0);
  sheets.grow(1);
  sheets.request()->recycle_self();
}

TEST_CASE("a factory that is destroyed with objects out says so, and leaves them whole") {
  std::optional<Factory<Sheet>> sheets(std::in_place, 3U);
  Sheet* sheet = sheets->request();
  sheet->total = 5;
  CHECK(notes_of([&] {
          CHECK(stderr_of([&] {
                  sheets.reset();
                }).ends_with("Sheet factory is destroyed with 1 object still out\n"));
        }) == "cleanup cleanup");
  CHECK(sheet->total == 5);
  CHECK(factory_error([&] { sheet->recycle_self(); }) == "Sheet has no factory to go back to");
  CHECK_THROWS_AS(free(sheet), FactoryError);
}

}  // namespace
}  // namespace lifeline::test
