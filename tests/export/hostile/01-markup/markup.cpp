// </script><script>alert(1)</script> <!-- {{data}} ]]> &amp;
#include <iostream>
#include <stdexcept>
#include <string>

template <class T>
struct Box {
  ~Box() { std::cout << "end\n"; }
  std::string label = "<img src=x onerror=alert(2)>";
};

int main() {
  Box<Box<int>> end;
  std::cout << "</script><!--<SCRIPT>alert(3)</script>\n";
  std::cout << "a;b #35; %% &lt; \"q\" 'r' `s` $$x$$ <br> \\n\n";
  std::cout << "%%{init: {'theme':'forest'}}%% style x:#f00;\n";
  std::cout << "\x1b[31mred\x1b]0;title\a \xff \xef\xbf\xbf \xe2\x80\xae 汉字\n";
  std::cout << "wrap: ﬂ°°60¶ß {{script}} p0->>p0: end\n";
  try {
    throw std::runtime_error("</title></svg><b>");
  } catch (const std::exception&) {
    return 0;
  }
}
