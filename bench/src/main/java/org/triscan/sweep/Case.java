package org.triscan.sweep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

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
        Command.words(
            "encode -y --fit stretch -m " + mode + " " + options, picture.toString(), "-o", sent));
    if (!isClean()) {
      commands.add(Command.words("channel -y " + path, sent, "-o", received));
    }
    commands.add(
        Command.words("decode -y --json", received, "-o", folder.resolve("got.bmp").toString()));
    return commands;
  }
}
