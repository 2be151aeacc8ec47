// A linked list is reversed in place.
#include <iostream>

struct Node {
  int value;
  Node* next;
};

class List {
  Node* head = nullptr;

 public:
  void push(int v) {
    Node* n = new Node;
    n->value = v;
    n->next = head;
    head = n;
  }

  void reverse() {
    Node* prev = nullptr;
    Node* cur = head;
    while (cur) {
      Node* next = cur->next;
      cur->next = prev;
      prev = cur;
      cur = next;
    }
    head = prev;
  }

  ~List() {
    while (head) {
      Node* dead = head;
      head = head->next;
      delete dead;
    }
  }
};

int main() {
  List l;
  for (int i = 1; i <= 3; ++i) l.push(i);
  l.reverse();
  std::cout << "done\n";
}
