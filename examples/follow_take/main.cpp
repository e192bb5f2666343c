// Prints the beats of a MIDI drum take, or of the demo drummer.
#include <files/drummer_model_file.hpp>
#include <files/kit_file.hpp>
#include <files/pattern_file.hpp>
#include <jam/demo_drummer.hpp>
#include <jam/summary.hpp>

#include <iostream>

int main(int count, char** words) try {
  using namespace sideman;
  Warnings warnings;
  const PatternLibrary library = loadLibrary({}, warnings);
  const std::vector<Hit> hits = count > 1 ? readHits(words[1], generalMidiKit(), warnings) : demoDrumming();
  std::cout << beatTable(followHits(loadDrummerModel(), library, {}, hits).beats, library);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
