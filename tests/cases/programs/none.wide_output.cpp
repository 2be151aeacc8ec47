// The output goes through the wide streams.
#include <cwchar>
#include <iostream>

int main() {
  std::wcout << L"hello" << std::endl;
  return wprintf(L"world\n") < 0;
}
