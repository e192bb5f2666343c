#include "panel/view.hpp"

#include <utility>

namespace sideman {
namespace {

constinit const Tab* newestTab = nullptr;

} // namespace

Tab::Tab(const char* tabName, int tabOrder, Factory factory) noexcept
    : name(tabName), order(tabOrder), make(factory), next(std::exchange(newestTab, this)) {}

const Tab* Tab::newest() {
  return newestTab;
}

} // namespace sideman
