#include "probe/objects/lost_blocks.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "lifeline/record/event.hpp"
#include "lifeline/record/registry.hpp"
#include "probe/objects/elements.hpp"
#include "probe/objects/smart_pointers.hpp"
#include "probe/objects/thread.hpp"
#include "probe/objects/value.hpp"
#include "probe/storage/shadow.hpp"

namespace lifeline::probe {
namespace {

using record::Event;
using record::Link;

bool is_shown_as_field(Address address) {
  const auto is_it = [address](const Watch& watch) {
    return watch.address == address && watch.shown.id != 0;
  };
  return is_element_pointer(address) ||
         std::ranges::any_of(objects_around(address), [&](const Object* object) {
           return std::ranges::any_of(object->watches, is_it);
         });
}

/// "kids", or "kids[…]" for something further inside that.
std::string name_of_way(const Block& root, Address address, bool is_inside) {
  const Object* object = root.object;
  if (root.user != nullptr && root.user->is_smart_pointer() &&
      root.user->element->name.starts_with("std::function<")) {
    return "(lambda)";
  }
  if (object == nullptr || object->type == nullptr || !object->extent.contains(address))
    return "[…]";
  const Member member = path_to(*object->type, address - object->extent.start);
  const bool is_container =
      member.type->is_container() && !member.type->name.starts_with("std::function<");
  return member.name.substr(member.name.starts_with('.') ? 1 : 0) +
         ((is_inside && is_container) || member.name.empty() ? "[…]" : "");
}

class LostBlocks {
 public:
  explicit LostBlocks(const std::vector<Block>& lost)
      : lost_(lost), ids_(lost.size()), is_reached_(lost.size()) {}

  void record_objects_and_links() {
    for (std::size_t index = 0; index < lost_.size(); ++index) ids_[index] = id_of(lost_[index]);
    for (std::size_t index = 0; index < lost_.size(); ++index) {
      if (ids_[index] != 0) record_links_from(index);
    }
  }

  /// The outermost come first. What is left then lies in rings, like the nodes of a list.
  void record_containers() {
    std::vector<bool> is_inner(lost_.size());
    for (std::size_t index = 0; index < lost_.size(); ++index) {
      each_pointer(index, [&](Address /*at*/, std::size_t target, Link /*link*/) {
        if (target != index) is_inner[target] = true;
      });
    }
    for (const bool takes_inner : {false, true}) {
      for (std::size_t index = 0; index < lost_.size(); ++index) {
        const Block& block = lost_[index];
        if (ids_[index] != 0 || is_reached_[index] || is_inner[index] != takes_inner ||
            block.user == nullptr || !block.user->is_container()) {
          continue;
        }
        ids_[index] = introduce_lost(block, "storage of a " + block.user->name, block.user->name);
        record_links_from(index);
      }
    }
  }

 private:
  static record::ObjectId introduce_lost(const Block& block, const std::string& name,
                                         std::string_view type) {
    const record::ObjectId id = record::next_object_id();
    Event object = Event::late("object");
    object.number("id", id).text("type", type).text("name", name);
    object.text("origin", name_of(Origin::allocation)).text("storage", "heap");
    object.number("size", block.extent.size).write();
    Event event = Event::late("lost");
    event.number("id", id);
    if (block.site.entrance != nullptr) event.text("via", block.site.entrance->qualified_name);
    if (block.allocator != nullptr) event.text("allocator", block.allocator);
    event.at(line_of(block.site)).write();
    return id;
  }

  static record::ObjectId id_of(const Block& block) {
    if (block.object != nullptr) return block.object->id;
    const record::Resident instance = record::resident_at(pointer_to(block.extent.start));
    if (instance.id != 0 || block.site.function == nullptr || block.is_watched) return instance.id;
    if (block.allocator != nullptr) {
      return introduce_lost(block, std::string(block.allocator) + " storage", "storage");
    }
    if (block.user == nullptr || !block.user->is_smart_pointer()) return 0;
    return introduce_lost(block, "new " + block.user->element->name, block.user->element->name);
  }

  [[nodiscard]] std::optional<std::size_t> index_of(Address address) const {
    const auto above = std::ranges::upper_bound(
        lost_, address, {}, [](const Block& block) { return block.extent.start; });
    if (above == lost_.begin() || !std::prev(above)->extent.contains(address)) return std::nullopt;
    return static_cast<std::size_t>(above - lost_.begin()) - 1;
  }

  template <class Visit>
  void each_pointer(std::size_t index, Visit visit) const {
    const Extent extent = lost_[index].extent;
    for (Address at = extent.start; at + sizeof at <= extent.end(); at += sizeof at) {
      const auto target = index_of(load(at));
      if (!target || state_at(at) >= ByteState::vacant) continue;
      const auto smart = smart_pointer_at(at);
      visit(at, *target, smart ? link_of(smart->kind) : Link::pointer);
      if (smart && smart->kind != Type::Kind::unique && index_of(load(at + sizeof at)) == target) {
        at += sizeof at;  // The counts lie in the same block.
      }
    }
  }

  /// Follows the blocks that have no object as far as those that have one.
  void record_links_from(std::size_t root) {
    struct Way {
      std::size_t block;
      Address first;  // The root's word that leads there.
    };
    const bool is_instance = record::resident_at(pointer_to(lost_[root].extent.start)).id != 0;
    for (std::vector<Way> todo = {{root, 0}}; !todo.empty();) {
      const Way way = todo.back();
      todo.pop_back();
      each_pointer(way.block, [&](Address at, std::size_t target, Link link) {
        const Address first = way.first != 0 ? way.first : at;
        if (ids_[target] == 0) {
          if (!is_reached_[target]) todo.push_back({target, first});
          is_reached_[target] = true;
        } else if (!is_instance && (target != root || link != Link::pointer) &&
                   !is_shown_as_field(at)) {
          Event event = Event::late("link");
          event.number("id", ids_[root]).number("target", ids_[target]);
          event.text("name", name_of_way(lost_[root], first, at != first));
          event.text("link", name_of(link)).write();
        }
      });
    }
  }

  const std::vector<Block>& lost_;
  std::vector<record::ObjectId> ids_;
  std::vector<bool> is_reached_;
};

}  // namespace

void record_lost_blocks(const std::vector<Block>& lost, bool reports_containers) {
  LostBlocks blocks(lost);
  blocks.record_objects_and_links();
  if (reports_containers) blocks.record_containers();
}

}  // namespace lifeline::probe
