package org.triscan.cli.modes;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.triscan.Modes;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Subcommand;
import org.triscan.formats.text.Json;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;
import org.triscan.sstv.SstvMode;
import org.triscan.tv.TvMode;
import org.triscan.wefax.FaxMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists the modes. */
@Command(
    name = "modes",
    description = "Lists the modes, or describes one.",
    footer = {"  triscan modes", "  triscan modes pd120", "  triscan modes --json"})
public final class ModesCommand extends Subcommand {
  private static final String ROW = "%-11s %-8s %9s %11s  %s";

  /** The names, for shell completion. */
  public static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Modes.all().stream().map(Mode::name).iterator();
    }
  }

  @Parameters(
      paramLabel = "NAME",
      arity = "0..1",
      completionCandidates = Names.class,
      description = "The mode to describe.")
  @Nullable String name;

  @Option(names = "--json", order = 0, description = "Print a JSON list, or one mode's object.")
  boolean json;

  public ModesCommand(Environment environment) {
    super(environment);
  }

  @Override
  protected int run(Context context) {
    if (json) {
      environment.print(
          Json.write(
              name == null
                  ? Modes.all().stream().map(ModesCommand::facts).toList()
                  : facts(Modes.named(name))));
      return 0;
    }
    if (name != null) {
      describe(Modes.named(name)).forEach(environment::print);
      return 0;
    }
    environment.print(String.format(ROW, "MODE", "SIZE", "SECONDS", "CHANNEL", "DESCRIPTION"));
    for (Mode mode : Modes.all()) {
      environment.print(
          String.format(
              ROW,
              mode.name(),
              mode.width() + "x" + mode.height(),
              Text.number(Modes.usualSeconds(mode), mode.seconds() < 1 ? 4 : 1),
              Text.hertz(mode.channel().widthHz()),
              mode.description()));
    }
    return 0;
  }

  private static Map<String, Object> facts(Mode mode) {
    return Json.object(
        "name",
        mode.name(),
        "description",
        mode.description(),
        "width",
        mode.width(),
        "height",
        mode.height(),
        "seconds",
        Json.rounded(Modes.usualSeconds(mode), 6),
        "pictureSeconds",
        Json.rounded(mode.seconds(), 6),
        "bandwidthHz",
        Json.rounded(mode.channel().widthHz(), 0));
  }

  private static List<String> describe(Mode mode) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                mode.name() + ": " + mode.description(),
                "  picture   "
                    + mode.width()
                    + "x"
                    + mode.height()
                    + (mode instanceof FaxMode
                        ? ", or any other height"
                        : mode.pixelAspect() == 1
                            ? ""
                            : ", in pixels "
                                + Text.number(mode.pixelAspect(), 2)
                                + " times as wide as high"),
                "  still     " + Text.number(Modes.usualSeconds(mode), 3) + " s",
                "  channel   " + Text.hertz(mode.channel().widthHz())));
    if (mode instanceof TvMode tv) {
      lines.add(
          "  raster    "
              + tv.raster().lines()
              + " lines in "
              + tv.raster().fields()
              + " fields, "
              + Text.number(tv.raster().frameHz(), 3)
              + " frames a second");
      lines.add("  colour    on " + Text.hertz(tv.color().subcarrierHz()));
    } else if (mode instanceof SstvMode classic) {
      lines.add(
          "  lines     "
              + classic.lines()
              + " of "
              + Text.number(1000 * classic.lineSeconds(), 3)
              + " ms");
      lines.add(
          "  VIS       "
              + (!classic.hasVis()
                  ? "none"
                  : classic.visWord() > 0xFF
                      ? "0x" + Integer.toHexString(classic.visWord())
                      : Integer.toString(classic.visWord() & 0x7F)));
    }
    lines.add("  send      triscan encode -m " + mode.name() + " photo.jpg -o signal.wav");
    return lines;
  }
}
