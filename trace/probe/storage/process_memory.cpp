#include "probe/storage/process_memory.hpp"

#include <link.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <span>

// The linker's marks on either side of the program's code and of its data.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-*): the linker's names.
extern "C" const char __executable_start;
extern "C" const char __etext;
extern "C" const char _end;
// NOLINTEND(bugprone-reserved-identifier,readability-*)

namespace lifeline::probe {

bool is_in_static_storage(Address address) {
  return address >= address_of(&__etext) && address < address_of(&_end);
}

bool is_in_program_code(Address address) {
  return address >= address_of(&__executable_start) && address < address_of(&__etext);
}

// The kernel reads a signal mask before it refuses what to do with it, so its error tells.
bool can_read(Extent extent) {
  static const auto kPage = static_cast<Address>(sysconf(_SC_PAGESIZE));
  if (extent.start < kPage || extent.end() < extent.start) return false;
  for (Address page = extent.start / kPage * kPage; page < extent.end(); page += kPage) {
    if (syscall(SYS_rt_sigprocmask, -1, page, nullptr, 8) != 0 && errno == EFAULT) return false;
  }
  return true;
}

std::vector<Extent> writable_segments() {
  std::vector<Extent> segments;
  dl_iterate_phdr(
      [](dl_phdr_info* module, std::size_t /*size*/, void* found) {
        for (const auto& header : std::span(module->dlpi_phdr, module->dlpi_phnum)) {
          if (header.p_type != PT_LOAD || (header.p_flags & PF_W) == 0) continue;
          static_cast<std::vector<Extent>*>(found)->push_back(
              {module->dlpi_addr + header.p_vaddr, header.p_memsz});
        }
        return 0;
      },
      &segments);
  return segments;
}

std::optional<std::string_view> literal_at(Address address, std::size_t longest) {
  if (!is_in_static_storage(address)) return std::nullopt;
  Extent rest{address, 0};
  dl_iterate_phdr(
      [](dl_phdr_info* program, std::size_t /*size*/, void* argument) {
        Extent& found = *static_cast<Extent*>(argument);
        for (const auto& header : std::span(program->dlpi_phdr, program->dlpi_phnum)) {
          const Extent segment{program->dlpi_addr + header.p_vaddr, header.p_filesz};
          if (header.p_type == PT_LOAD && (header.p_flags & PF_W) == 0 &&
              segment.contains(found.start)) {
            found.size = segment.end() - found.start;
          }
        }
        return 1;
      },
      &rest);
  if (rest.size == 0) return std::nullopt;
  const std::string_view text = bytes_of({address, std::min(rest.size, longest)});
  return text.substr(0, text.find('\0'));
}

}  // namespace lifeline::probe
