// What the recorder asks of the operating system. system_posix.cpp and system_windows.cpp answer.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace lifeline::record {

/// The value of an environment variable, or nothing. On Windows it is UTF-8.
std::string setting(const char* name);

/// `name` is a setting, or a source file as the compiler spelt it. No encoding makes this throw.
std::filesystem::path path_named(std::string_view name);

/// The last part of `path`. On Windows it is UTF-8.
std::string file_name_of(const std::filesystem::path& path);

/// The running program's file, where that is known.
std::filesystem::path own_program();

/// Like `atexit`, for one handler. It is given the status that the parent will see, or a negative
/// number if that is not known.
void on_process_exit(void (*handler)(int status));

}  // namespace lifeline::record
