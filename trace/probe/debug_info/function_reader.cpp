#include "probe/debug_info/function_reader.hpp"

#include <algorithm>

#include "probe/debug_info/type_name.hpp"
#include "probe/library/functions.hpp"

namespace lifeline::probe {
namespace {

using namespace dwarf;
using record::Form;
using Role = Function::Role;

std::optional<std::ptrdiff_t> frame_offset_of(Dwarf_Die variable) {
  const auto location = location_of(variable);
  const bool is_simple =
      location.size() == 1 || (location.size() == 2 && location[1].atom == DW_OP_deref);
  if (!is_simple || location[0].atom != DW_OP_fbreg) return std::nullopt;
  return static_cast<std::ptrdiff_t>(location[0].number);
}

std::optional<Dwarf_Die> class_behind(Dwarf_Die parameter) {
  const auto pointer = type_of(parameter);
  if (!pointer || tag_of(*pointer) != DW_TAG_pointer_type) return std::nullopt;
  const auto target = type_of(*pointer);
  return target && is_class(tag_of(*target)) ? target : std::nullopt;
}

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

void read_form(std::span<const Dwarf_Die> parameters, Dwarf_Die type, Function& function) {
  std::vector<Dwarf_Die> written;
  for (const Dwarf_Die parameter : parameters.subspan(1)) {
    if (!is_one_of(name_of(parameter), {"__in_chrg", "__vtt_parm"})) written.push_back(parameter);
  }
  function.form = written.empty() ? Form::by_default : Form::value;
  const int reference = written.size() == 1 ? reference_to(written[0], type) : 0;
  if (reference == 0) return;
  function.source_offset = frame_offset_of(written[0]);
  if (function.name.ends_with('>') && !function.is_implicit) return;  // A template is neither.
  function.form = reference == DW_TAG_reference_type ? Form::copy : Form::move;
}

/// It only calls the real destructor and then operator delete. A tag may follow its name.
bool is_deleting_destructor(std::string_view symbol) {
  return symbol.ends_with("D0Ev") ||
         (symbol.ends_with("Ev") && symbol.find("D0B") != std::string_view::npos);
}

}  // namespace

std::vector<CodeRange> FunctionReader::ranges_of(Dwarf_Die block) const {
  std::vector<CodeRange> ranges;
  Dwarf_Addr base = 0;
  Dwarf_Addr start = 0;
  Dwarf_Addr end = 0;
  for (std::ptrdiff_t next = 0; (next = dwarf_ranges(&block, next, &base, &start, &end)) > 0;) {
    ranges.push_back({start + bias_, end + bias_});
  }
  return ranges;
}

void FunctionReader::read_locals(Dwarf_Die block, const std::vector<CodeRange>& scope,
                                 Function& function) {
  for (Dwarf_Die child : children_of(block)) {
    const int tag = dwarf_tag(&child);
    if (tag == DW_TAG_lexical_block) read_locals(child, ranges_of(child), function);
    if (tag == DW_TAG_GNU_formal_parameter_pack) read_locals(child, scope, function);
    if (tag == DW_TAG_variable || tag == DW_TAG_formal_parameter)
      read_local(child, scope, function);
  }
}

void FunctionReader::read_local(Dwarf_Die variable, const std::vector<CodeRange>& scope,
                                Function& function) {
  const std::string_view name = name_of(variable);
  if (name == "_Coro_actor_continue") function.is_resumption = true;
  const auto location = location_of(variable);
  auto offset = frame_offset_of(variable);
  Local::Place place = offset ? Local::Place::in_frame : Local::Place::unknown;
  if (location.size() == 1 && location[0].atom >= DW_OP_breg0 && location[0].atom <= DW_OP_breg31) {
    place = Local::Place::by_register;
    offset = static_cast<std::ptrdiff_t>(location[0].number);
  }
  const Type& type = types_.type_of(variable);
  Local local{.name = std::string(name),
              .type = &type,
              .frame_offset = offset.value_or(0),
              .place = place,
              .where = {dwarf_decl_file(&variable)},
              .is_parameter = tag_of(variable) == DW_TAG_formal_parameter,
              .is_elsewhere = place == Local::Place::in_frame && location.size() == 2,
              .is_hidden = name.empty() || name.starts_with("__") ||
                           (type.element != nullptr && type.element->is_coroutine_frame) ||
                           (has(variable, DW_AT_artificial) && name != "this"),
              .scope = scope};
  if (name.empty() && !local.is_parameter) {  // The object behind a structured binding.
    local.name = "unnamed";
    local.is_hidden = local.is_elsewhere || type.kind == Type::Kind::reference ||
                      type.kind == Type::Kind::pointer;
  }
  local.refers_to_object = type.kind == Type::Kind::pointer && type.element != nullptr &&
                           is_traceable(*type.element) && !local.is_elsewhere && !local.is_hidden;
  dwarf_decl_line(&variable, &local.where.line);
  dwarf_decl_column(&variable, &local.column);
  if (location.size() != 1 || location[0].atom != DW_OP_addr) {
    function.locals.push_back(std::move(local));
  } else if (is_plain(type) && !is_empty(type) && !local.is_hidden && !type.is_record_value) {
    local.frame_offset = static_cast<std::ptrdiff_t>(location[0].number + bias_);
    function.statics.push_back(std::move(local));
  }
}

void FunctionReader::read_library_function(Dwarf_Die die, Function& function) {
  function.role = Role::library;
  function.qualified_name = public_function_name(function.qualified_name);
  if (returns_new_owner(function.name)) function.result = &types_.type_of(die);
  const auto parameters = parameters_of(die);
  const auto subject = parameters.empty() ? std::nullopt : class_behind(parameters[0]);
  const auto offset = subject ? frame_offset_of(parameters[0]) : std::nullopt;
  const bool has_subject = subject && offset && is_class_of_interest(name_of(*subject));
  if (has_subject) {
    function.subject = &types_.read(*subject);
    function.subject_offset = *offset;
    if (function.name == "operator[]" && parameters.size() == 2) {
      function.index_offset = frame_offset_of(parameters[1]);
    }
  }
  classify_library_function(function, has_subject && has(parameters[0], DW_AT_artificial) &&
                                          is_constructor(die, *subject));
  if (function.action == Function::Action::constructs && parameters.size() == 1)
    function.form = Form::by_default;
  read_indirect_parameters(die, function);
  if (has_subject && function.subject->family == Type::Family::guard &&
      function.action != Function::Action::none) {
    read_method(die, function);
  }
}

void FunctionReader::read_indirect_parameters(Dwarf_Die die, Function& function) {
  const bool may_move = function.subject != nullptr && function.subject->is_smart_pointer();
  for (const Dwarf_Die parameter : parameters_of(die)) {
    const auto type = type_of(parameter);
    const int tag = type ? tag_of(*type) : 0;
    const bool is_indirect =
        tag == DW_TAG_reference_type || tag == DW_TAG_rvalue_reference_type ||
        (tag == DW_TAG_pointer_type && function.action == Function::Action::constructs_at);
    const auto target = type && is_indirect ? type_of(*type) : std::nullopt;
    const auto offset = frame_offset_of(parameter);
    if (!target || !offset || !is_class(tag_of(*target)) || has(parameter, DW_AT_artificial)) {
      continue;
    }
    if (types_.is_users(*target)) {
      const Type& object = types_.read(*target);
      if (is_plain(object) && can_appear_unseen(object) && !is_empty(object)) {
        function.passed_objects.push_back({*offset, &object});
      }
    } else if (may_move && tag == DW_TAG_rvalue_reference_type) {
      const Type& source = types_.read(*target);
      if (source.is_smart_pointer()) function.moved_pointer = {*offset, &source};
    }
    if (tag == DW_TAG_pointer_type) return;  // What follows are the constructor's arguments.
  }
}

void FunctionReader::read_method(Dwarf_Die die, Function& function) {
  const auto parameters = parameters_of(die);
  if (parameters.empty() || !has(parameters[0], DW_AT_artificial)) return;
  const auto type = class_behind(parameters[0]);
  const auto offset = frame_offset_of(parameters[0]);
  if (!type || !offset) return;
  function.subject = &types_.read(*type);
  function.subject_offset = *offset;
  function.is_virtual = has(die, DW_AT_virtuality);
  if (!is_plain(*function.subject) || function.subject->is_coroutine_frame) return;
  if (function.name.starts_with('~')) {
    const bool deletes = function.is_virtual && is_deleting_destructor(symbol_of(die));
    function.role = deletes ? Role::helper : Role::destructor;
  } else if (without_template_arguments(function.name) == "operator=") {
    function.role = Role::assignment;
    read_form(parameters, *type, function);
  } else if (is_constructor(die, *type)) {
    function.role = Role::constructor;
    read_form(parameters, *type, function);
  }
}

Function FunctionReader::read(Dwarf_Die die, bool is_library) {
  Function function{std::string(name_of(die)), readable_name(index_.qualified_name(die))};
  Dwarf_Addr start = 0;
  Dwarf_Addr end = 0;
  dwarf_lowpc(&die, &start);
  dwarf_highpc(&die, &end);
  function.code = {start + bias_, end + bias_};
  if (is_library) {
    read_library_function(die, function);
    return function;
  }

  read_locals(die, {}, function);
  read_indirect_parameters(die, function);
  function.result = &types_.type_of(die);
  function.is_defaulted = has(die, DW_AT_defaulted) && !has(die, DW_AT_artificial);
  function.is_implicit = has(die, DW_AT_artificial) || function.is_defaulted;
  if (has(die, DW_AT_artificial) && !function.is_resumption) {
    const bool initializes =
        function.name.starts_with("__static_init") || function.name == "__tls_init";
    function.role = initializes ? Role::initializer : Role::helper;
    // GCC counts a lambda's body among the functions that it wrote itself.
    if (function.name.starts_with("operator()")) {
      function.name = "operator()";
      function.qualified_name = "lambda";
      function.role = Role::ordinary;
    }
  }
  read_method(die, function);
  return function;
}

}  // namespace lifeline::probe
