// An exception that is injected inside this noexcept function would end the program.
struct Part {
  Part() {}

  ~Part() {}
};

void fit() noexcept {
  try {
    delete new Part;
  } catch (int) {
  }
}

int main() { fit(); }
