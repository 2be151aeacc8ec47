// Instances that print their own layout and bytes, for the picture to be held against.
#include <cstdio>
#include <initializer_list>
#include <lifeline/memory.hpp>
#include <lifeline/ownership.hpp>
#include <string>

using namespace lifeline;

namespace {

struct Piece {
  const char* name;
  const void* address;
  std::size_t size = sizeof(void*);
};

template <class T>
Piece piece(const char* name, const T& member) {
  return {name, &member, sizeof(T)};
}

/// One line: "Phone|0 8 class pointer|...|", and then each byte in hexadecimal.
template <class T>
void report(const T& object, std::initializer_list<Piece> pieces) {
  const auto* start = reinterpret_cast<const unsigned char*>(&object);
  std::string line(object.class_name());
  std::size_t end = sizeof(T);
  const auto add = [&](const Piece& part) {
    const auto offset =
        static_cast<std::size_t>(static_cast<const unsigned char*>(part.address) - start);
    line += '|' + std::to_string(offset) + ' ' + std::to_string(part.size) + ' ' + part.name;
    end = std::max(end, offset + part.size);
  };
  add({"class pointer", static_cast<const Object*>(&object)});
  for (const Piece& part : pieces) add(part);
  if (const void* hidden = object.find_hidden_field({})) add({"hidden field", hidden});
  line += '|';
  constexpr std::string_view kDigits = "0123456789abcdef";
  for (std::size_t i = 0; i < end; ++i) line += {kDigits[start[i] / 16], kDigits[start[i] % 16]};
  std::puts(line.c_str());
}

}  // namespace

struct Letter : Class<Letter> {
  Field<bool> sealed{"sealed"};
  Field<double> grams{"grams"};
  Field<short> stamps{"stamps"};
};

// Its first field goes in Letter's last padding.
struct Parcel : Class<Parcel, Letter> {
  Field<int> depth{"depth"};
  Field<std::string> street{"street"};
  Field<Letter*> note{"note"};

  void do_create() {
    show();
    sealed = true;
    grams = -2.75;
    stamps = 258;
    depth = -2;
    street = "High Street";
    show();
  }
  void show() const {
    report(*this, {piece("sealed", sealed), piece("grams", grams), piece("stamps", stamps),
                   piece("depth", depth), piece("street", street), piece("note", note)});
  }
};

struct Camera : Unknown {};
struct Torch : Unknown {};
struct Radio : Unknown {};
struct Tuner : Radio {};

struct Phone : Implements<Phone, Camera, Torch> {
  Field<char> grade{"grade"};
};

struct Smartphone : Implements<Smartphone, Phone, Tuner> {
  void show() const {
    report(*this, {{"reference count", reinterpret_cast<const char*>(this) + sizeof(Object)},
                   {"interface pointer → Camera", static_cast<const Camera*>(this)},
                   {"interface pointer → Torch", static_cast<const Torch*>(this)},
                   piece("grade", grade),
                   {"interface pointer → Tuner", static_cast<const Tuner*>(this)}});
  }
};

struct Ringing {
  virtual void ring() {}
};

struct Tagged {
  int tag = 3;
  ~Tagged() { tag = 0; }
};

// Its bases know nothing of Lifeline, and one of them comes first.
struct Bell : Ringing, Class<Bell>, Tagged {
  void show() const {
    report(*this,
           {{"interface pointer → Ringing", static_cast<const Ringing*>(this)}, piece("tag", tag)});
  }
};

// Its hidden field is not the last word of its storage.
struct alignas(32) Tile : Class<Tile> {
  Field<int> colour{"colour"};
  void show() const { report(*this, {piece("colour", colour)}); }
};

struct Ticket : Class<Ticket, Counted> {};
struct Coin : Class<Coin> {
  Field<int> cents{"cents"};
  void do_create() { cents = 50; }
  void show() const { report(*this, {piece("cents", cents)}); }
};

int main() {
  free(Parcel::create());
  const Local<Parcel> local;

  Smartphone* phone = Smartphone::create();
  phone->show();
  free(phone);

  Bell* bell = Bell::create();
  bell->show();
  Ringing* ringing = bell;
  ringing->ring();
  free(bell);

  Tile* tile = Tile::create();
  tile->show();
  free(tile);

  {
    FastStorage<Coin> pocket;
    pocket.create()->show();
  }

  const auto hidden = Shared<Ticket>::make();
  const auto in_base = Shared<Ticket, CountInBase>::make();
  const auto beside = Shared<Ticket, CountBeside>::make();
  const auto again = in_base;
  std::puts("Counted");
}
