package org.triscan.cli.channel;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.triscan.channel.Response;
import org.triscan.cli.options.Values;
import picocli.CommandLine.Option;

/** The options for the parts of a path that do not change. */
final class ResponseOptions {
  @Option(
      names = "--echo",
      order = 30,
      paramLabel = "DELAY_MS[,GAIN]",
      description = "A fixed echo (default gain: 0.5). May be repeated.")
  List<String> echoes = new ArrayList<>();

  @Option(
      names = "--room",
      order = 31,
      paramLabel = "SECONDS[,DB]",
      description =
          "Reverberation that falls 60 dB in this time, this far above the direct sound (default: 3 dB).")
  @Nullable String room;

  @Option(
      names = "--tilt",
      order = 32,
      paramLabel = "DB",
      description = "A slope of this many dB an octave through the carrier; de-emphasis is -6.")
  double tiltDb;

  @Option(
      names = "--passband",
      order = 33,
      paramLabel = "LOW,HIGH",
      description = "A radio's audio filter, such as 300,2700.")
  @Nullable String passband;

  List<Response> responses() {
    List<Response> all = new ArrayList<>();
    for (String echo : echoes) {
      double[] n = Values.numbers("--echo", echo, 2, 0.5);
      all.add(
          new Response.Echo(
              Values.within("--echo's delay", n[0], 0, 1000),
              Values.within("--echo's gain", n[1], -10, 10)));
    }
    if (room != null) {
      double[] n = Values.numbers("--room", room, 2, 3);
      all.add(
          new Response.Room(
              Values.within("--room's time", n[0], 0.001, 5),
              Values.within("--room's level", n[1], -60, 60)));
    }
    if (tiltDb != 0) {
      all.add(new Response.Tilt(Values.within("--tilt", tiltDb, -24, 24)));
    }
    if (passband != null) {
      double[] n = Values.numbers("--passband", passband, 2);
      all.add(
          new Response.Passband(
              Values.within("--passband's low edge", n[0], 10, 1e9),
              Values.within("--passband's high edge", n[1], n[0], 1e9)));
    }
    return all;
  }
}
