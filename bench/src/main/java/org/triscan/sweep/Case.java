package org.triscan.sweep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One picture's way through a path.
 *
 * @param options for encode, beside the mode
 * @param path for channel; empty for none
 * @param file the signal's name, which tells its kind
 * @param leastDb the PSNR, at half size, from which the picture counts as right
 */
record Case(
    String mode, int width, int height, String options, String path, String file, double leastDb) {
  boolean isClean() {
    return path.isBlank();
  }

  /** The commands that send and receive a picture file, with their files in a folder. */
  List<List<String>> commands(Path picture, Path folder) {
    String sent = folder.resolve(file).toString();
    String received = isClean() ? sent : folder.resolve("air-" + file).toString();
    List<List<String>> commands = new ArrayList<>();
    commands.add(
        words(
            "encode -y --fit stretch -m " + mode + " " + options, picture.toString(), "-o", sent));
    if (!isClean()) {
      commands.add(words("channel -y " + path, sent, "-o", received));
    }
    commands.add(words("decode -y --json", received, "-o", folder.resolve("got.bmp").toString()));
    return commands;
  }

  private static List<String> words(String options, String... files) {
    return Stream.concat(Stream.of(options.strip().split(" +", -1)), Stream.of(files)).toList();
  }
}
