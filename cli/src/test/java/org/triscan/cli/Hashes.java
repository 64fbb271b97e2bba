package org.triscan.cli;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.FileSystems;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.triscan.Modes;
import org.triscan.cli.run.Environment;
import org.triscan.signal.Mode;
import org.triscan.sstv.SstvMode;
import org.triscan.wefax.FaxMode;

/**
 * Prints a hash of every mode's signal, and of some decoded pictures. InstalledIT runs it under
 * several JVMs.
 */
final class Hashes {
  private Hashes() {}

  public static void main(String[] args) throws NoSuchAlgorithmException {
    for (Mode mode : Modes.all()) {
      print(
          "encode -m "
              + mode.name()
              + " --pattern testcard -f wav"
              + (mode instanceof SstvMode || mode instanceof FaxMode ? " -r 8000" : ""),
          new byte[0]);
    }
    for (String options :
        List.of(
            "-m pal-fwvga --signal rf -r 10M --meta title=T",
            "-m secam --signal rf --frames 2",
            "-m secam-7mhz",
            "-m robot36",
            "--sideband vsb --size 240x96")) {
      byte[] signal = print("encode --pattern zoneplate -f wav " + options, new byte[0]);
      print("decode - -f bmp", print("channel - --snr 20 -f wav", signal));
    }
  }

  private static byte[] print(String command, byte[] input) throws NoSuchAlgorithmException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    int status =
        Main.run(
            (command + " -o -").split(" ", -1),
            new Environment(
                FileSystems.getDefault(),
                new ByteArrayInputStream(input),
                new DigestOutputStream(out, digest),
                System.err,
                Map.of(),
                false));
    System.out.println(
        HexFormat.of().formatHex(digest.digest(), 0, 12) + " " + status + " " + command);
    return out.toByteArray();
  }
}
