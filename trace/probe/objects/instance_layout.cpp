#include "probe/objects/instance_layout.hpp"

#include <algorithm>

#include "lifeline/record/event.hpp"

namespace lifeline::probe {
namespace {

/// Whether its table pointer is the class pointer: it derives from Object, and is no interface.
bool is_class(const Type& type) {
  return (!type.is_users && type.name == "lifeline::Object") ||
         std::ranges::any_of(type.bases, [](const Member& base) { return is_class(*base.type); });
}

/// The library's base classes have one member, and its name in their source means nothing to a
/// user.
std::string_view name_in_picture(const Type& owner, const Member& member) {
  const bool is_count = !owner.is_users && member.name == "count_";
  return is_count ? std::string_view("reference count") : member.name;
}

class PartWriter {
 public:
  PartWriter(std::string_view class_name, Address zeroed)
      : class_name_(class_name), zeroed_(zeroed) {}

  /// `interface` names the base at `offset` that one of the classes lists, unless it is a class
  /// too.
  void write(const Type& type, std::size_t offset, std::string_view interface) {
    is_whole_ = is_whole_ && !type.has_bit_fields && type.virtual_bases.empty();
    if (type.has_table_pointer) {
      write_part(interface.empty() ? "class" : "interface", interface, offset, sizeof(Address));
    }
    for (const Member& base : type.bases) {
      const bool shares_pointer = !interface.empty() && base.offset == 0;
      const std::string_view own_name = is_class(*base.type) ? std::string_view() : base.type->name;
      write(*base.type, offset + base.offset, shares_pointer ? interface : own_name);
    }
    for (const Member& member : type.members) {
      if (!is_empty(*member.type))
        write_part("member", name_in_picture(type, member), offset + member.offset,
                   member.type->size);
    }
  }

  [[nodiscard]] bool is_whole() const { return is_whole_; }

 private:
  void write_part(std::string_view kind, std::string_view name, std::size_t offset,
                  std::size_t size) const {
    record::Event event = record::Event::late("part");
    event.text("class", class_name_).text("kind", kind);
    if (!name.empty()) event.text("name", name);
    event.number("offset", offset).number("size", size);
    if (zeroed_ != 0 &&
        bytes_of({zeroed_ + offset, size}).find_first_not_of('\0') == std::string_view::npos) {
      event.flag("zero");
    }
    event.write();
  }

  std::string_view class_name_;
  Address zeroed_;
  bool is_whole_ = true;
};

}  // namespace

void record_parts(std::string_view class_name, const Type& type, Address zeroed) {
  PartWriter writer(class_name, zeroed);
  writer.write(type, 0, "");
  if (writer.is_whole()) record::Event::late("padded").text("class", class_name).write();
}

}  // namespace lifeline::probe
