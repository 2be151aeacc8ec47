// With MinGW, the linker's --wrap sends calls of `exit` here, among them the one that follows
// `main`.
#include "lifeline/record/system_windows.hpp"

extern "C" {

[[noreturn]] void __real_exit(int status);

[[noreturn]] void __wrap_exit(int status) {
  lifeline::record::exit_status = status;
  __real_exit(status);
}

}  // extern "C"
