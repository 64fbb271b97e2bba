package org.triscan;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxFamily;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.sstv.SstvFamily;
import org.triscan.system.ModeFamily;
import org.triscan.tv.TvFamily;
import org.triscan.wefax.FaxFamily;

/** Every mode, by name. */
public final class Modes {
  /** In the order in which their scanners take turns. */
  static final List<ModeFamily<?>> FAMILIES =
      List.of(new TvFamily(), new SstvFamily(), new FastFaxFamily(), new FaxFamily());

  private Modes() {}

  public static List<Mode> all() {
    Set<Mode> all = new LinkedHashSet<>(List.of(FastFax.DEFAULT));
    FAMILIES.forEach(family -> all.addAll(family.modes()));
    return List.copyOf(all);
  }

  static ModeFamily<?> familyOf(Mode mode) {
    return FAMILIES.stream()
        .filter(family -> family.type().isInstance(mode))
        .findFirst()
        .orElseThrow(() -> TriscanException.usage("unknown mode '" + mode.name() + "'"));
  }

  /** As operators write it: m1, sdx, r36. */
  private static String shortName(Mode mode) {
    return Text.key(mode.name()).replaceFirst("^(?:(m)artin|(s)cottie|(r)obot)", "$1$2$3");
  }

  /** The mode of that name, short name or description, in any letter case. */
  public static Mode named(String name) {

    return all().stream()
        .filter(
            mode ->
                Text.key(mode.description()).equals(Text.key(name))
                    || shortName(mode).equals(Text.key(name)))
        .findFirst()
        .orElseGet(() -> Text.choose("mode", name, all(), Mode::name));
  }

  /** How long a still's signal lasts with the default settings. */
  public static double usualSeconds(Mode mode) {
    return usualSeconds(familyOf(mode), mode);
  }

  private static <M extends Mode> double usualSeconds(ModeFamily<M> family, Mode mode) {
    return family.usualSeconds(family.type().cast(mode));
  }
}
