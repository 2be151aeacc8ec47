// A loop writes one element past the end of an array.
int main() {
  int* days = new int[7];
  for (int day = 0; day <= 7; ++day) days[day] = 0;  // out-of-bounds
  delete[] days;
}
