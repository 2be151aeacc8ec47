#pragma once

namespace lifeline::record {

/// The one `T` of the program, made on first use and never destroyed: the destructors of statics,
/// and threads that outlive `main`, still record.
template <class T>
T& immortal() {
  static T* const instance = new T();
  return *instance;
}

}  // namespace lifeline::record
