package org.triscan.cli.encode;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.triscan.signal.Lettering;
import org.triscan.signal.Text;
import picocli.CommandLine.Option;

/** The options that write on the picture. */
final class TextOptions {
  private static final Map<String, Integer> COLOURS =
      new TreeMap<>(
          Map.of(
              "white", 0xFFFFFF, "black", 0, "red", 0xFF0000, "green", 0x00FF00, "blue", 0x0000FF,
              "yellow", 0xFFFF00, "cyan", 0x00FFFF, "magenta", 0xFF00FF, "orange", 0xFF9900));

  @Option(
      names = "--text",
      order = 14,
      paramLabel = "TEXT",
      description =
          "Write this on the picture, in large outlined capitals. Each repeat adds a line.")
  List<String> lines = new ArrayList<>();

  @Option(
      names = "--text-place",
      order = 15,
      paramLabel = "PLACE",
      description =
          "top-left (default), top, top-right, left, center, right, bottom-left, bottom or bottom-right.")
  Lettering.Place place = Lettering.Place.TOP_LEFT;

  @Option(
      names = {"--text-color", "--text-colour"},
      order = 16,
      paramLabel = "COLOUR",
      description =
          "white (default), black, red, green, blue, yellow, cyan, magenta, orange, or RRGGBB.")
  String colour = "white";

  Optional<Lettering> lettering() {
    int rgb =
        colour.matches("#?\\p{XDigit}{6}")
            ? Integer.parseInt(colour.replace("#", ""), 16)
            : Text.choose("colour", colour, List.copyOf(COLOURS.entrySet()), Map.Entry::getKey)
                .getValue();
    return Optional.of(new Lettering(lines, place, rgb)).filter(text -> !lines.isEmpty());
  }
}
