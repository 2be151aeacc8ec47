// A pointer to an element is written through after the vector has grown.
#include <iostream>
#include <string>
#include <vector>

struct Player {
  std::string name;
  int goals = 0;
};

int main() {
  std::vector<Player> team;
  team.push_back({"Keeper"});
  Player* captain = &team[0];
  team.push_back({"Striker"});
  captain->goals += 1;  // use-after-free
  std::cout << team[0].goals << '\n';
}
