// What the functions of the compiled C and C++ libraries do with their arguments. They have no
// access hooks, so the assembler puts a check ahead of each call of one that is listed here.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace lifeline::probe {

/// `arguments` has a letter for each argument that is a number or a pointer:
///
///     -  nothing to check
///     o  an object that is read        O  an object that is changed
///     b  bytes that are read           B  bytes that are written
///     n  how many bytes those are; with two, their product
///     s  a C string that is read       t  the same, but at most `n` bytes of it
///     g  a std::string that is read    x  a C string that is compared with the other `x`
///     S  where the `s` is copied to    A  the string that the `s` is appended to
///     I  where input goes; at most `n` bytes, if there is an `n`
///     N  where a new-expression is about to make an object of `n` bytes
///     c  the byte at which the reading of the `b` stops
///     f  a format of printf, whose values follow       F  the same for scanf
///     P  where the text of the `f` goes; at most `n` bytes, if there is an `n`
struct CompiledFunction {
  enum class Effect : std::uint8_t {
    none,
    unlocks,     ///< Afterwards, other threads may change what this one has changed.
    allocates,   ///< Its caller has to free what it takes from malloc.
    frees,       ///< It frees what the program may still point to.
    ends_catch,  ///< It frees an exception, and the message in it.
    copies,      ///< It may move objects as bytes.
    switches_stacks,
    asserts,  ///< It stops the program, because one of libstdc++'s preconditions is broken.
  };

  std::string_view symbol;  ///< A `*` stands for any text, and the rest may be followed by more.
  std::string_view name;    ///< Empty if users do not call it themselves.
  std::string_view arguments;
  Effect effect = Effect::none;
};

inline constexpr auto kUnlocks = CompiledFunction::Effect::unlocks;
inline constexpr auto kAllocates = CompiledFunction::Effect::allocates;

inline constexpr std::array kCompiledFunctions = std::to_array<CompiledFunction>({
    {"_ZnwmPv", "", "nN"},
    {"_ZnamPv", "", "nN"},
    {"__cxa_end_catch", "", "", CompiledFunction::Effect::ends_catch},
    {"makecontext", "", "", CompiledFunction::Effect::switches_stacks},
    {"make_fcontext", "", "", CompiledFunction::Effect::switches_stacks},
    {"_ZSt21__glibcxx_assert_failPKc*", "", "", CompiledFunction::Effect::asserts},

    {"memcpy", "memcpy", "Bbn", CompiledFunction::Effect::copies},
    {"memmove", "memmove", "Bbn", CompiledFunction::Effect::copies},
    {"mempcpy", "mempcpy", "Bbn"},
    {"memset", "memset", "B-n"},
    {"bzero", "bzero", "Bn"},
    {"memcmp", "memcmp", "bbn"},
    {"memchr", "memchr", "bcn"},
    {"strlen", "strlen", "s"},
    {"strnlen", "strnlen", "tn"},
    {"strcpy", "strcpy", "Ss"},
    {"stpcpy", "stpcpy", "Ss"},
    {"strncpy", "strncpy", "Btn"},
    {"strcat", "strcat", "As"},
    {"strncat", "strncat", "Atn"},
    {"strcmp", "strcmp", "xx"},
    {"strcoll", "strcoll", "ss"},
    {"strcasecmp", "strcasecmp", "xx"},
    {"strncmp", "strncmp", "xxn"},
    {"strncasecmp", "strncasecmp", "xxn"},
    {"strchr", "strchr", "o"},
    {"strrchr", "strrchr", "s"},
    {"strstr", "strstr", "ss"},
    {"strspn", "strspn", "os"},
    {"strcspn", "strcspn", "os"},
    {"strpbrk", "strpbrk", "os"},
    {"strtok", "strtok", "Os"},
    {"strdup", "strdup", "s"},
    {"strndup", "strndup", "tn"},
    {"wcslen", "wcslen", "o"},
    {"wmemcpy", "wmemcpy", "-o"},
    {"atoi", "atoi", "o"},
    {"atol", "atol", "o"},
    {"atof", "atof", "o"},
    {"strtod", "strtod", "o"},
    {"strtof", "strtof", "o"},
    {"strtol", "strtol", "o"},
    {"strtoll", "strtoll", "o"},
    {"strtoul", "strtoul", "o"},
    {"strtoull", "strtoull", "o"},
    {"__isoc23_strto*", "strtol", "o"},
    {"qsort", "qsort", "Bnn"},
    {"getenv", "getenv", "s"},
    {"system", "system", "s"},
    {"wcsdup", "wcsdup", "o", kAllocates},
    {"realpath", "realpath", "s", kAllocates},
    {"getcwd", "getcwd", "", kAllocates},
    {"getline", "getline", "OOO", kAllocates},
    {"getdelim", "getdelim", "OO-O", kAllocates},
    {"asprintf", "asprintf", "Of", kAllocates},
    {"vasprintf", "vasprintf", "Os", kAllocates},

    {"printf", "printf", "f"},
    {"fprintf", "fprintf", "Of"},
    {"dprintf", "dprintf", "-f"},
    {"sprintf", "sprintf", "Pf"},
    {"snprintf", "snprintf", "Pnf"},
    {"vprintf", "vprintf", "s"},
    {"vfprintf", "vfprintf", "Os"},
    {"vsnprintf", "vsnprintf", "--s"},
    {"__isoc99_scanf", "scanf", "F"},
    {"__isoc23_scanf", "scanf", "F"},
    {"__isoc99_sscanf", "sscanf", "sF"},
    {"__isoc23_sscanf", "sscanf", "sF"},
    {"__isoc99_fscanf", "fscanf", "OF"},
    {"__isoc23_fscanf", "fscanf", "OF"},
    {"puts", "puts", "s"},
    {"perror", "perror", "s"},
    {"fputs", "fputs", "sO"},
    {"fputc", "fputc", "-O"},
    {"fgetc", "fgetc", "O"},
    {"fgets", "fgets", "InO"},
    {"fwrite", "fwrite", "bnnO"},
    {"fread", "fread", "InnO"},
    {"fflush", "fflush", "O"},
    {"fclose", "fclose", "O", CompiledFunction::Effect::frees},
    {"fopen", "fopen", "ss"},
    {"write", "write", "-bn"},
    {"read", "read", "-In"},

    {"pthread_mutex_lock", "pthread_mutex_lock", "O"},
    {"pthread_mutex_trylock", "pthread_mutex_trylock", "O"},
    {"pthread_mutex_timedlock", "pthread_mutex_timedlock", "O"},
    {"pthread_mutex_unlock", "pthread_mutex_unlock", "O", kUnlocks},
    {"pthread_rwlock_rdlock", "pthread_rwlock_rdlock", "O"},
    {"pthread_rwlock_wrlock", "pthread_rwlock_wrlock", "O"},
    {"pthread_rwlock_unlock", "pthread_rwlock_unlock", "O", kUnlocks},
    {"pthread_cond_wait", "pthread_cond_wait", "OO", kUnlocks},
    {"pthread_cond_timedwait", "pthread_cond_timedwait", "OO", kUnlocks},
    {"pthread_cond_clockwait", "pthread_cond_clockwait", "OO", kUnlocks},
    {"pthread_cond_signal", "pthread_cond_signal", "O"},
    {"pthread_cond_broadcast", "pthread_cond_broadcast", "O"},
    {"_ZNSt18condition_variable4wait*", "std::condition_variable::wait", "O", kUnlocks},
    {"_ZNSt18condition_variable10notify*", "std::condition_variable::notify", "O"},
    {"_ZNSt6thread4joinEv", "std::thread::join", "O"},
    {"_ZNSt6thread6detachEv", "std::thread::detach", "O"},

    {"_ZSt18_Rb_tree_increment*", "", "o"},
    {"_ZSt18_Rb_tree_decrement*", "", "o"},
    {"_ZSt29_Rb_tree_insert_and_rebalance*", "", "-OOO"},
    {"_ZSt28_Rb_tree_rebalance_for_erase*", "", "OO"},
    {"_ZNSt8__detail15_List_node_base7_M_hook*", "", "OO"},
    {"_ZNSt8__detail15_List_node_base9_M_unhook*", "", "O"},
    {"_ZNSt8__detail15_List_node_base11_M_transfer*", "", "OOO"},
    {"_ZSt11_Hash_bytes*", "", "bn"},
    {"__dynamic_cast", "dynamic_cast", "o"},

    {"_ZSt16__ostream_insertIc*", "std::operator<<", "Obn"},
    {"_ZStlsISt11char_traitsIcEERSt13basic_ostreamIcT_ES5_PK*", "std::operator<<", "Os"},
    {"_ZStlsISt11char_traitsIcEERSt13basic_ostreamIcT_ES5_*", "std::operator<<", "O"},
    {"_ZStlsIcSt11char_traitsIcESaIcEERSt13basic_ostream*RKNSt7__cxx1112basic_string",
     "std::operator<<", "Og"},
    {"_ZNSols*", "std::ostream::operator<<", "O"},
    {"_ZNSo5writeEPKc*", "std::ostream::write", "Obn"},
    {"_ZNSo3putEc", "std::ostream::put", "O"},
    {"_ZNSo5flushEv", "std::ostream::flush", "O"},
    {"_ZNSirsER*", "std::istream::operator>>", "OO"},
    {"_ZNSi4readEPc*", "std::istream::read", "OIn"},
    {"_ZNSi7getlineEPc*", "std::istream::getline", "OIn"},
    {"_ZNSi3getEv", "std::istream::get", "O"},
    {"_ZStrsIcSt11char_traitsIcEERSt13basic_istreamIT_T0_ES6_PS3_", "std::operator>>", "OI"},
    {"_ZStrsIcSt11char_traitsIcE*", "std::operator>>", "OO"},
    {"_ZSt7getlineIc*", "std::getline", "OO"},
    {"_ZNKSt7__cxx1119basic_ostringstreamIcSt11char_traitsIcESaIcEE3strEv",
     "std::ostringstream::str", "-o"},
    {"_ZNKRSt7__cxx1119basic_ostringstreamIcSt11char_traitsIcESaIcEE3strEv",
     "std::ostringstream::str", "-o"},
    {"_ZNKSt13runtime_error4whatEv", "std::runtime_error::what", "o"},
    {"_ZNKSt11logic_error4whatEv", "std::logic_error::what", "o"},
    {"_ZNSt*C1ERKNSt7__cxx1112basic_stringIc", "", "-g"},
    {"_ZNSt*4openERKNSt7__cxx1112basic_stringIc", "", "Og"},
    {"_ZNSt1*C1EPKcSt13_Ios_Openmode", "", "-s"},
    {"_ZNSt1*4openEPKcSt13_Ios_Openmode", "", "Os"},
    {"_ZNSt13runtime_errorC1EPKc", "std::runtime_error::runtime_error", "-s"},
});

/// The index of the first row for `symbol`.
constexpr std::optional<std::size_t> find_compiled_function(std::string_view symbol) {
  for (std::size_t index = 0; index < kCompiledFunctions.size(); ++index) {
    const std::string_view known = kCompiledFunctions[index].symbol;
    const std::size_t star = known.find('*');
    const bool matches =
        star == std::string_view::npos
            ? symbol == known
            : symbol.starts_with(known.substr(0, star)) &&
                  symbol.find(known.substr(star + 1), star) != std::string_view::npos;
    if (matches) return index;
  }
  return std::nullopt;
}

}  // namespace lifeline::probe
