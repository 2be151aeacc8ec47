#include "lifeline/memory/factory.hpp"

#include <algorithm>
#include <cstdio>
#include <utility>

namespace lifeline {

void FactoryObject::before_destruction() {
  if (factory_ == nullptr && !is_out_) return;
  throw FactoryError("this " + std::string(class_name()) +
                     " belongs to a factory: call recycle_self, not free");
}

FactoryBase::FactoryBase(const ClassInfo& type)
    : type_(type), trace_(record::StoreKind::factory, type.name, type.instance_size) {}

FactoryBase::~FactoryBase() {
  if (out() > 0) {
    trace_unrecycled({});
    std::fprintf(stderr, "lifeline: the %.*s factory is destroyed with %zu %s still out\n",
                 static_cast<int>(type_.name.size()), type_.name.data(), out(),
                 out() == 1 ? "object" : "objects");
  }
  for (const Block& block : blocks_) dismantle(block);
}

void FactoryBase::grow(std::size_t count, record::Where where) {
  if (count == 0) return;
  Block block{{nullptr, type_.instance_size, static_cast<std::size_t>(type_.alignment), count}, {}};
  if (record::recording()) trace_.grow(block.storage.first(), count, block.storage.size(), where);
  record::on_exception(
      [&] {
        if (blocks_.size() == blocks_.capacity()) blocks_.reserve(2 * blocks_.size() + 1);
        if (idle_.capacity() < capacity_ + count)
          idle_.reserve(std::max(capacity_ + count, 2 * capacity_));
        block.objects.reserve(count);
        for (std::size_t i = 0; i < count; ++i) {
          detail::Expected expected;
          if (record::recording()) expected.announce(type_, record::Placing::factory, where);
          Object* object = type_.init_instance(block.storage.first() + i * type_.instance_size);
          block.objects.push_back(static_cast<FactoryObject*>(object));
          block.objects.back()->factory_ = this;
        }
      },
      [&] { dismantle(block); });
  idle_.insert(idle_.end(), block.objects.rbegin(), block.objects.rend());
  blocks_.push_back(std::move(block));
  capacity_ += count;
}

void FactoryBase::close(record::Where where) {
  if (out() > 0) {
    trace_unrecycled(where);
    throw FactoryError("the " + std::string(type_.name) +
                       " factory cannot close: " + std::to_string(out()) + " of its objects " +
                       (out() == 1 ? "is" : "are") + " still out");
  }
  idle_.clear();
  capacity_ = 0;
  for (const Block& block : std::exchange(blocks_, {})) dismantle(block);
}

void FactoryBase::refuse(record::Where where) {
  if (record::recording()) trace_.refuse(1, where);
  throw FactoryError("the " + std::string(type_.name) + " factory is empty, with " +
                     std::to_string(out()) + " out: recycle one, or grow it");
}

void FactoryBase::reject(const FactoryObject& object, record::Where where) {
  const bool is_ours = object.factory_ == this;
  if (record::recording())
    trace_.complain(is_ours ? record::Move::repeat : record::Move::stray, &object, where);
  throw FactoryError("this " + std::string(object.class_name()) +
                     (is_ours ? " has been recycled already" : " did not come from this factory"));
}

void FactoryBase::trace_unrecycled(record::Where where) {
  if (!record::recording()) return;
  for (const Block& block : blocks_) {
    for (const FactoryObject* object : block.objects) {
      if (object->is_out_) trace_.complain(record::Move::unrecycled, object, where);
    }
  }
}

void FactoryBase::dismantle(const Block& block) noexcept {
  bool is_in_use = false;
  for (FactoryObject* object : block.objects) {
    object->factory_ = nullptr;
    is_in_use = is_in_use || object->is_out_;
    if (!object->is_out_) object->cleanup_instance();
  }
  if (is_in_use) return;
  if (record::recording()) trace_.shrink(block.storage.first());
  block.storage.give_back();
}

}  // namespace lifeline
