#include "course/markdown.hpp"

#include <md4c.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "layout/text.hpp"
#include "replay/text_file.hpp"

namespace lifeline::course {
namespace {

using layout::Emphasis;

class Collector {
 public:
  explicit Collector(std::string_view input) : input_(input) {}

  void enter_block(MD_BLOCKTYPE type, const void* detail) {
    is_open_ = false;
    if (type == MD_BLOCK_UL) lists_.push_back(0);
    if (type == MD_BLOCK_OL)
      lists_.push_back(static_cast<const MD_BLOCK_OL_DETAIL*>(detail)->start);
    if (type == MD_BLOCK_LI)
      marker_ = lists_.back() == 0 ? "•" : std::to_string(lists_.back()++) + ".";
    if (type == MD_BLOCK_H) {
      open(Block::Kind::heading).level = static_cast<const MD_BLOCK_H_DETAIL*>(detail)->level;
    }
    if (type == MD_BLOCK_CODE) {
      const MD_ATTRIBUTE& language = static_cast<const MD_BLOCK_CODE_DETAIL*>(detail)->lang;
      Block& block = open(Block::Kind::code);
      if (language.text == nullptr) return;
      block.language = layout::lowered({language.text, language.size});
      block.line = line_of(language.text) + 1;
    }
  }

  void leave_block(MD_BLOCKTYPE type) {
    is_open_ = false;
    if (type == MD_BLOCK_UL || type == MD_BLOCK_OL) lists_.pop_back();
  }

  void enter_span(MD_SPANTYPE type) {
    Emphasis emphasis = emphases_.back();
    if (type == MD_SPAN_EM) emphasis = Emphasis::italic;
    if (type == MD_SPAN_STRONG) emphasis = Emphasis::bold;
    if (type == MD_SPAN_CODE) emphasis = Emphasis::code;
    emphases_.push_back(emphasis);
  }

  void leave_span() { emphases_.pop_back(); }

  void add_text(MD_TEXTTYPE type, std::string_view text) {
    Block& block = is_open_ ? blocks_.back() : open(Block::Kind::paragraph);
    if (block.line == 0) block.line = line_of(text.begin());
    std::vector<layout::Run>& runs = block.paragraph.runs;
    if (std::exchange(follows_break_, type == MD_TEXT_SOFTBR) && block.text.ends_with(' ') &&
        layout::joins_without_space(layout::trimmed(block.text), text)) {
      block.text.pop_back();
      runs.back().text.pop_back();
    }
    if (type == MD_TEXT_SOFTBR || type == MD_TEXT_BR) text = " ";
    block.text += text;
    if (runs.empty() || runs.back().emphasis != emphases_.back())
      runs.push_back({{}, emphases_.back()});
    runs.back().text += layout::printable_line(text);
  }

  std::vector<Block> finish() && { return std::move(blocks_); }

 private:
  Block& open(Block::Kind kind) {
    is_open_ = true;
    return blocks_.emplace_back(Block{.kind = kind, .paragraph = {{}, std::exchange(marker_, {})}});
  }

  /// md4c passes most text as pointers into its input, and has no line numbers.
  std::size_t line_of(const char* text) {
    const std::less<> before;
    if (!before(text, counted_to_) && before(text, input_.data() + input_.size())) {
      line_ += static_cast<std::size_t>(std::count(counted_to_, text, '\n'));
      counted_to_ = text;
    }
    return line_;
  }

  std::string_view input_;
  const char* counted_to_ = input_.data();
  std::size_t line_ = 1;
  std::vector<Block> blocks_;
  bool is_open_ = false;
  bool follows_break_ = false;   // The end of a line is a space, but not in Chinese or Japanese.
  std::vector<unsigned> lists_;  // The next item's number; zero for bullets.
  std::string marker_;
  std::vector<Emphasis> emphases_{Emphasis::none};
};

Collector& collector(void* data) { return *static_cast<Collector*>(data); }

}  // namespace

std::vector<Block> parse_markdown(std::string_view text) {
  MD_PARSER parser{};
  parser.flags = MD_FLAG_NOHTML;
  parser.enter_block = [](MD_BLOCKTYPE type, void* detail, void* data) {
    collector(data).enter_block(type, detail);
    return 0;
  };
  parser.leave_block = [](MD_BLOCKTYPE type, void* /*detail*/, void* data) {
    collector(data).leave_block(type);
    return 0;
  };
  parser.enter_span = [](MD_SPANTYPE type, void* /*detail*/, void* data) {
    collector(data).enter_span(type);
    return 0;
  };
  parser.leave_span = [](MD_SPANTYPE /*type*/, void* /*detail*/, void* data) {
    collector(data).leave_span();
    return 0;
  };
  parser.text = [](MD_TEXTTYPE type, const MD_CHAR* start, MD_SIZE size, void* data) {
    collector(data).add_text(type, {start, size});
    return 0;
  };
  Collector blocks(text);
  md_parse(text.data(), static_cast<MD_SIZE>(text.size()), &parser, &blocks);
  return std::move(blocks).finish();
}

void append_to(layout::Prose& prose, const Block& block) {
  switch (block.kind) {
    case Block::Kind::paragraph: prose.push_back(block.paragraph); break;
    case Block::Kind::heading:
      prose.push_back({{{layout::printable(block.text), Emphasis::bold}}});
      break;
    case Block::Kind::code:
      for (const std::string& line : replay::split_lines(block.text)) {
        prose.push_back({{{layout::printable_line(line), Emphasis::code}}, {}, true});
      }
  }
}

layout::Prose parse_prose(std::string_view text) {
  layout::Prose prose;
  for (const Block& block : parse_markdown(text)) append_to(prose, block);
  return prose;
}

}  // namespace lifeline::course
