// A loop reads the link of the node that it has just deleted.
struct Node {
  int value;
  Node* next;
};

int main() {
  Node* head = new Node{1, new Node{2, nullptr}};
  for (Node* node = head; node != nullptr; node = node->next) {  // use-after-free
    delete node;
  }
}
