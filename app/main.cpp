#include "cli/command.hpp"

int main(int count, char** words) {
  return sideman::runCommandLine({words + 1, words + count});
}
